// Loaded ahead of an app, it notes the app's SQLite statements, and hands them to the parent process when asked.
import Sqlite from 'better-sqlite3';

const noted = [];
const statement = Object.getPrototypeOf(new Sqlite(':memory:').prepare('select 1'));
for (const method of ['all', 'get', 'run']) {
  const original = statement[method];
  statement[method] = function (...values) {
    noted.push({
      method,
      sql: this.source,
      values: values.flat().map((value) => (typeof value === 'bigint' ? Number(value) : value)),
    });
    return original.apply(this, values);
  };
}
process.on('message', () => process.send(noted.splice(0)));
