import { BaseModel, sql } from 'plinth-mvc/database';
import { expect, test } from 'vitest';
import { testDb } from './test-db.js';

class ProjectModel extends BaseModel<never> {
  protected readonly table = 'projects' as never;
}

/** Projects 1 and 2, and what these statements add. */
async function withProjects(statements: string) {
  const db = await testDb();
  const all = `create table projects (id integer primary key, code text, unique (code, id));
    insert into projects values (1, 'a'), (2, 'b'); ${statements}`;
  for (const statement of all.split(';')) await sql.raw(statement).execute(db);
  return new ProjectModel(db);
}

const usedBy = (words: string) => ({
  status: 409,
  code: 'in_use',
  message: `This cannot be deleted, because it is still used by ${words}.`,
});

test('each table that keeps the row is named once, in words, and no other', async () => {
  const projects = await withProjects(`
    create table tasks (a integer references projects, b integer references projects (id));
    create table "timeSheets" ("project ""id""" integer references projects on delete restrict);
    create table cost_lines (n integer, code text, foreign key (code, n) references projects (code, id));
    create table others (project integer references projects);
    create table pins (project integer references projects on delete set null);
    create table logs (project integer references projects on delete cascade);
    insert into tasks values (1, 1); insert into "timeSheets" values (1); insert into cost_lines values (1, 'a');
    insert into others values (2); insert into pins values (1); insert into logs values (1)`);
  await expect(projects.delete(1)).rejects.toMatchObject(usedBy('cost lines, tasks and time sheets'));
  await expect(projects.delete('2')).rejects.toMatchObject(usedBy('others'));
});

test('what keeps a row that would go along is named, but not what would go along itself', async () => {
  const projects = await withProjects(`
    create table lists (
      id integer primary key,
      project integer references projects on delete cascade,
      parent integer references lists on delete cascade);
    create table notes (project integer references projects on delete cascade, list integer references lists);
    create table invoices (list integer references lists);
    insert into lists values (1, 1, null), (2, null, 1), (3, null, 2);
    insert into notes values (1, 1); insert into invoices values (3)`);
  await expect(projects.delete(1)).rejects.toMatchObject(usedBy('invoices'));
});

test('rows that refer to each other in a circle end the search', async () => {
  const projects = await withProjects(`
    alter table projects add column twin integer references projects on delete cascade;
    alter table projects add column same integer references projects on delete cascade;
    update projects set twin = 3 - id, same = id;
    create table tasks (project integer references projects); insert into tasks values (2)`);
  await expect(projects.delete(1)).rejects.toMatchObject(usedBy('tasks'));
});

test("a transaction's own rows count, and it goes on after the refusal", async () => {
  const projects = await withProjects('create table tasks (project integer references projects)');
  await projects.transaction(async () => {
    await projects['raw']`insert into tasks values (1)`;
    await expect(projects.delete(1)).rejects.toMatchObject(usedBy('tasks'));
    await projects.delete(2);
  });
  expect([await projects.find(1), await projects.find(2)]).toEqual([{ id: 1, code: 'a' }, undefined]);
});
