import { expect, test } from 'vitest';
import { png } from '../app/images.js';
import { startApp } from '../app/start-app.js';
import { expectSound, openBrowser } from './browser.js';

test(
  'a visitor registers, writes, edits, deletes, logs out and resets the password',
  { timeout: 300_000 },
  async () => {
    const app = await startApp();
    const { page, problems } = await openBrowser(app.url);
    const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
    const follow = (name: string) => page.getByRole('link', { name }).first().click();
    const fill = (label: string, text: string) => page.getByLabel(label).fill(text);
    const expectPage = async (name: string, text: string) => {
      await page.getByText(text).first().waitFor();
      await expectSound(page, name);
    };

    await page.goto('/');
    await expectPage('home', 'Your application starts here.');
    await follow('Articles');
    await expectPage('articles', 'Page 1 of 2');
    await follow('New article');
    await follow('Create an account');
    await fill('Name', 'Writer');
    await fill('Email', 'writer@example.com');
    await fill('Password', 'correct horse');
    await expectPage('register', 'Create an account');
    await press('Register');

    await fill('Title', ' ');
    await fill('Body', 'First line.\nSecond line.');
    await press('Publish');
    await expectPage('failed-form', 'Title is required.');
    expect(await page.getByLabel('Body').inputValue()).toBe('First line.\nSecond line.');

    await fill('Title', 'With a cover');
    await page.getByLabel('Cover').setInputFiles({ name: 'cover.png', mimeType: 'image/png', buffer: png });
    await press('Publish');
    await expectPage('article', 'Article saved.');
    expect(await page.evaluate('document.querySelector(".cover").naturalWidth')).toBe(1);

    await follow('Edit');
    await expectPage('edit', 'Remove the current cover');
    await fill('Title', 'Renamed');
    await press('Save');
    await page.getByRole('heading', { name: 'Renamed' }).waitFor();
    await press('Delete…');
    await press('Delete');
    await page.getByText('Article deleted.').waitFor();

    await follow('Account');
    await fill('Name of a new token', 'Script');
    await press('Create token');
    await expectPage('new-token', 'cannot be shown again');
    await follow('Done');
    await expectPage('account', 'Revoke');
    await press('Log out');
    await page.getByText('You are logged out.').waitFor();

    await follow('Log in');
    await follow('Forgot your password?');
    await fill('Email', 'writer@example.com');
    await expectPage('forgot', 'We will mail you a link');
    await press('Send the link');
    await expectPage('login', 'a link is on its way');
    await app.jobs.run();
    await page.goto(
      /http\S+/.exec(app.mail.find(({ subject }) => subject === 'Reset your password')!.text!)![0],
    );
    await fill('New password', 'a new password');
    await expectPage('reset', 'Choose a new password');
    await press('Change password');
    await fill('Email', 'writer@example.com');
    await fill('Password', 'a new password');
    await press('Log in');

    await page.getByRole('link', { name: 'Account' }).waitFor();
    await follow('Search');
    await fill('Search the articles', 'envelope');
    await press('Search');
    await expectPage('search', '2 results');
    expect(problems).toEqual([]);

    await page.goto('/nowhere');
    await expectPage('not-found', 'Page not found');
  },
);
