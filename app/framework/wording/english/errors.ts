// `::group-off` writes a limit as it is typed in the app's options, and tells a catalogue that it is a number.
// `{detail}` is a parser's or the database's own text, which is not translated.
export const ERRORS = {
  'status.other': 'Error',

  'page.continue': 'Continue',
  'list.choices': '{first}, {second}',
  'size.bytes': '{count, number, ::group-off} bytes',
  'size.KiB': '{count, number, ::group-off} KiB',
  'size.MiB': '{count, number, ::group-off} MiB',
  'size.GiB': '{count, number, ::group-off} GiB',

  'auth.loginRequired': 'Log in first.',
  'auth.forbidden': 'You may not do that.',
  'auth.tokenRequired': "Send a token in the header Authorization: Bearer '<token>'.",
  'auth.invalidToken': 'The token is not valid.',
  'auth.limitedToken': 'The token does not allow this.',
  'auth.passwordRequired': 'Enter your current password.',
  'auth.wrongPassword': 'That is not your current password.',
  'auth.loginAgain': 'Log in again, and then make this change.',
  'auth.unverified': 'Confirm your email address first.',
  'auth.lastWayIn': 'This is your only way to log in. Set a password first.',
  'auth.codeRequired': 'Enter the code from your authenticator app, or a recovery code.',
  'auth.wrongCode': 'That code is wrong, or has been used.',
  'auth.expired': 'That took too long, or was begun in another browser. Start again.',
  'auth.passkeyRefused': 'That passkey does not work here. It may have been removed.',
  'auth.tooManyCodes': '{wait} A recovery code still works.',
  'auth.wrongHost': 'This does not work at this address. Open {address} instead.',
  'auth.providerDeclined': '{name} did not log you in.',
  'auth.providerFailed': 'Logging in with {name} does not work at the moment.',
  'auth.formKept': 'You are not logged in, so the form has not been sent. Log in to go on with it.',
  'auth.formNotKept':
    'You are not logged in, so the form has not been sent. It could not be kept: log in, and fill it in again.',
  'auth.formNotSentYet': 'This has not been sent yet. Check it, and send it again.',

  'csrf.forPeople':
    'This was not sent, since we could not tell that it came from this site. Go back, reload the page and try again, with cookies allowed.',
  'csrf.forPrograms':
    'The CSRF token is missing or has expired: reload the page, or send "{header}: fetch" with a GET to get one. Send it with the cookie, in the field {field} or the header {header}.',

  'rateLimit.waitSeconds': 'Too many attempts. Try again in {seconds, number} s.',
  'rateLimit.waitMinutes': 'Too many attempts. Try again in {minutes, number, ::group-off} minutes.',

  'once.stillRunning': 'This has been sent already, and is still being worked on. Try again in a moment.',
  'once.invalidKey':
    '{header} must have 1 to {limit, plural, one {# character} other {# characters}}. Send a new UUID.',

  'upload.tooLarge': 'The file is larger than {size}.',
  'upload.wrongType': 'The file must be of type {types}.',
  'upload.tooMany':
    'Choose at most {limit, plural, one {# file} other {{limit, number, ::group-off} files}}.',
  'upload.damagedImage': 'The image is damaged.',
  'upload.tooManyPixels': 'The image has more than {limit, number} pixels.',
  'upload.formTooLarge':
    'The form is too large to send. Go back, and choose smaller files or shorten the text.',

  'database.inUse': 'This cannot be deleted, because it is still in use.',
  'database.inUseBy': 'This cannot be deleted, because it is still used by {tables}.',
  'database.invalidCursor': '{field} is not valid for this list. Start again from its first page.',
  'database.invalidPage': '{field} must be a whole number, 1 or more.',
  'database.nulCharacter': 'Text cannot hold a NUL character.',
  'database.unfitValue': 'A value does not fit its column: {detail}.',

  'limits.body': 'The request body is larger than {size} (limits.body).',
  'limits.fileSize': 'An uploaded file is larger than {size} (limits.fileSize).',
  'limits.files': 'The request has more than {limit, number, ::group-off} files (limits.files).',
  'limits.fields':
    'The request has more than {limit, number, ::group-off} fields, or an array index past that (limits.fields).',
  'limits.depth': 'The request is nested more than {limit, number, ::group-off} levels deep (limits.depth).',
  'limits.listsAndObjects':
    'The fields make more than {limit, number, ::group-off} lists and objects (limits.fields).',
  'limits.wholeForm':
    'The form is larger than its limits allow together (limits.fileSize, limits.files, limits.body).',
  'limits.bodyTimeout':
    'The request body stalled for {milliseconds, number, ::group-off} ms (limits.bodyTimeout).',

  'request.methodNotAllowed': '{method} is not allowed here. Use {methods}.',
  'request.invalidMethodOverride': 'The method override names no HTTP method.',
  'request.invalidTarget': 'The request target is neither a path nor an http URL.',
  'request.malformedAddress': 'The Host header or the request target is malformed.',
  'request.malformedPath': 'The path has a malformed percent-encoding.',
  'request.pathValueTooLong': 'A value in the path is longer than {limit, number, ::group-off} characters.',
  'request.hostNotAllowed':
    'The host "{host}" is not allowed. Set APP_URL, or add it to ALLOWED_HOSTS (allowedHosts).',
  'request.originNotAllowed':
    'The origin "{origin}" is not allowed. Add it to CORS_ORIGINS (corsOrigins), or its host to ALLOWED_HOSTS (allowedHosts).',
  'request.unsupportedVersion': '{header} "{version}" is not supported. Use one of: {versions}.',
  'request.invalidIfMatch': 'If-Match must hold an ETag with its quotes, such as "3".',
  'request.conflictingFields':
    'The field "{name}" clashes with an earlier one: a name holds a value or keys, not both.',
  'request.alreadyEnded': 'The request has already ended.',

  'body.endedEarly': 'The body ended early.',
  'body.unreadable': 'The body could not be read.',
  'body.noType': 'The body has no Content-Type. Send JSON, a form or XML.',
  'body.unsupportedType': 'A body of type "{type}" cannot be read. Send JSON, a form or XML.',
  'body.unsupportedCharset': 'The charset "{charset}" is not supported. Send UTF-8.',
  'body.unsupportedEncoding': 'Content-Encoding "{encoding}" is not supported. Use gzip, deflate or br.',
  'body.invalidEncoding': 'The body is not valid {encoding} data: {detail}.',
  'body.invalidUtf8': 'The body is not valid UTF-8. Name its charset in the Content-Type header.',
  'body.invalidJson': 'The body is not valid JSON: {detail}.',
  'body.invalidXml': 'The body is not valid XML: {detail}',
  'body.invalidForType': 'The body is not valid {type}.',
  'body.jsonAsForm': 'The body is JSON, but is labelled as a form. Send Content-Type: application/json.',

  'multipart.noBoundary': 'The multipart body is malformed: its Content-Type names no usable boundary.',
  'multipart.notClosed': 'The multipart body is malformed: it ends before its closing boundary.',
  'multipart.partWithoutHeaders': 'The multipart body is malformed: a part has no headers.',
  'multipart.partWithoutName':
    'The multipart body is malformed: a part has no name in a Content-Disposition header.',
  'multipart.unsupportedEncoding':
    'Content-Transfer-Encoding "{encoding}" is not supported. Send each part as it is.',
};
