-- Arguments: a method, a body (it may be empty), and the paths to ask in turn.
function init(args)
  wrk.method, wrk.path = args[1], args[3]
  if args[2] ~= "" then wrk.body = args[2] end
  -- Without a request function, wrk sends fixed bytes and spends no time in Lua.
  if #args == 3 then return end

  local requests, at = {}, 0
  for index = 3, #args do table.insert(requests, wrk.format(nil, args[index])) end
  request = function()
    at = at % #requests + 1
    return requests[at]
  end
end

function done(summary)
  local errors = summary.errors
  local failures = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  print(string.format('{"requests":%d,"seconds":%f,"failures":%d}', summary.requests, summary.duration / 1e6, failures))
end
