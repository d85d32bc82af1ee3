// Watches and disturbs what passes between a page and the server.

/** A growing list of the page's requests, each with the bytes of its body and of its reply as sent. */
export async function recordRequests(page) {
  const session = await page.context().newCDPSession(page);
  const requests = [];
  session.on("Network.requestWillBeSent", ({ requestId: id, request }) => {
    requests.push({ id, url: request.url, bytes: Buffer.byteLength(request.postData ?? "") });
  });
  session.on("Network.loadingFinished", ({ requestId, encodedDataLength }) => {
    const request = requests.findLast(({ id }) => id === requestId);
    if (request) request.bytes += encodedDataLength;
  });
  await session.send("Network.enable");
  return requests;
}

/**
 * The server gets every POST to the route, and the page gets no reply.
 * `lost` settles after the first; `mend` ends the fault.
 */
export async function loseReplies(page, name) {
  const pattern = new RegExp(`/${name}(\\?|$)`);
  let report;
  const lost = new Promise((resolve) => (report = resolve));
  await page.route(pattern, async (route) => {
    const request = route.request();
    if (request.method() !== "POST") return route.continue();
    // Not `route.fetch`, which would keep the reply's cookie.
    const { cookie = "", ...others } = await request.allHeaders();
    const headers = { cookie, ...Object.fromEntries(Object.entries(others).filter(([key]) => /^(content-type|accept|orbital-code)$/.test(key))) };
    const reply = await fetch(request.url(), { method: "POST", headers, body: request.postData(), redirect: "manual" });
    await reply.arrayBuffer();
    await route.abort();
    report(reply.status);
  });
  return { lost, mend: () => page.unrouteAll({ behavior: "ignoreErrors" }) };
}
