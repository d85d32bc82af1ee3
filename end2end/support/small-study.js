// A study of two trials, for tests that are about something else.

import { answer, begin, reach } from "./participant.js";

export const SMALL = `
[tutorial]
enabled = false
[design]
labels = ["uniform"]
tasks = ["feature"]
sizes = [6]
distributions = ["u"]
`;

/** Four trials in two blocks. */
export const FOUR = SMALL.replace("[6]", "[6, 7]");

export const QUESTION = `
[[questions]]
id = "comments"
kind = "text"
prompt = "Any comments?"
`;

export async function finish(page, link) {
  await begin(page, link);
  await answer(page);
  await answer(page);
  await reach(page, "finished");
}
