// Works in the console as a researcher does.

import { readFileSync } from "node:fs";

export const PASSWORD = "a long enough password";

/** Creates the first account from the link that the server printed. */
export async function setUp(page, server) {
  await page.goto(server.output.match(/Set-up: +(\S+)/)[1]);
  await page.getByLabel("Name").fill("owner");
  await page.getByLabel("New password").fill(PASSWORD);
  await page.getByLabel("The same again").fill(PASSWORD);
  await press(page, "Save and sign in");
}

export async function press(page, name) {
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name, exact: true }).click()]);
}

export async function follow(page, name) {
  await Promise.all([page.waitForEvent("load"), page.getByRole("link", { name, exact: true }).first().click()]);
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name, exact: true }).click()]);
  return readFileSync(await file.path());
}
