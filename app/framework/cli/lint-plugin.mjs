// An oxlint (and ESLint) plugin. Messages are immutable, so a `with...()` call whose result is dropped does nothing.

const OF_MESSAGES =
  /^with(?:out)?(?:Header|AddedHeader|Body|ProtocolVersion|Status|Cookie|Vary|Method|Uri|RequestTarget|Attribute|CookieParams|QueryParams|ParsedBody|UploadedFiles|Scheme|UserInfo|Host|Port|Path|Query|Fragment)$/;

/** The calls whose value a statement throws away. */
function discardedIn(node, awaited = false) {
  switch (node.type) {
    case 'CallExpression':
      return [{ call: node, awaited }];
    case 'AwaitExpression':
      return discardedIn(node.argument, true);
    case 'ChainExpression':
    case 'TSNonNullExpression':
    case 'TSAsExpression':
      return discardedIn(node.expression, awaited);
    case 'LogicalExpression':
      return discardedIn(node.right, awaited);
    case 'ConditionalExpression':
      return [node.consequent, node.alternate].flatMap((branch) => discardedIn(branch, awaited));
    default:
      return [];
  }
}

const noDiscardedWith = {
  create: (context) => ({
    ExpressionStatement({ expression }) {
      for (const { call, awaited } of discardedIn(expression)) {
        const name = call.callee.type === 'MemberExpression' ? (call.callee.property.name ?? '') : '';
        // A method of the app's own counts too, unless it runs something, as `withLock(() => ...)` does.
        const runsWork = awaited || call.arguments.some(({ type }) => type.endsWith('FunctionExpression'));
        if (!(OF_MESSAGES.test(name) || (/^with(?:out)?[A-Z]/.test(name) && !runsWork))) continue;
        const message = `${name}() gives a changed copy, which is lost here. Return it, or assign it.`;
        context.report({ node: call.callee.property, message });
      }
    },
  }),
};

export default { meta: { name: 'plinth' }, rules: { 'no-discarded-with': noDiscardedWith } };
