// The console works without this script. It adds live figures, local times, copying and the replay.

const REFRESH_MS = 5_000;

/** @param {HTMLElement} live renewed for as long as the server's copy names a source */
async function refresh(live) {
  const note = document.getElementById("freshness");
  const fresh = note?.textContent ?? "";
  for (let source = live.dataset.source; source; ) {
    await new Promise((resolve) => setTimeout(resolve, Number(live.dataset.every ?? REFRESH_MS)));
    if (document.hidden) continue;
    /** @type {string} */
    const html = await fetch(source).then((response) => response.text(), () => "");
    const next = new DOMParser().parseFromString(html, "text/html").getElementById("live");
    if (next) source = next.dataset.source;
    if (next && next.innerHTML !== live.innerHTML) live.replaceChildren(...next.childNodes);
    const text = next ? fresh : "These figures are out of date: the server does not answer, or you are signed out.";
    if (note && note.textContent !== text) Object.assign(note, { textContent: text, className: next ? "hint" : "notice error" });
  }
}

/** @param {HTMLTimeElement} time */
function showLocally(time) {
  time.title = time.textContent ?? "";
  time.textContent = new Date(time.dateTime).toLocaleString(undefined, {
    year: "numeric", month: "short", day: "numeric", hour: "2-digit", minute: "2-digit", timeZoneName: "short",
  });
}

/** @param {Element} box */
function offerCopy(box) {
  const [address, button, status] = box.children;
  button.removeAttribute("hidden");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(address.textContent ?? "");
      status.textContent = "Copied";
    } catch {
      // A page without TLS has no clipboard.
      getSelection()?.selectAllChildren(address);
      status.textContent = "Selected; now press Ctrl+C or ⌘C";
    }
  });
}

/** @param {HTMLElement} player */
function replay(player) {
  /** @type {{ trail: number[][], hovers: [number, unknown][], features: unknown[] }} */
  const { trail, hovers, features } = JSON.parse(player.dataset.replay ?? "");
  const slider = player.querySelector("input");
  if (!slider) return;
  /** @param {number} time */
  const draw = (time) => {
    const past = trail.filter(([at]) => at <= time).map(([, x, y]) => [x, y]);
    const [x, y] = past.at(-1) ?? [240, 240];
    player.querySelector(".trail polyline")?.setAttribute("points", past.join(" "));
    player.querySelector(".trail circle")?.setAttribute("cx", String(x));
    player.querySelector(".trail circle")?.setAttribute("cy", String(y));
    const hovered = hovers.findLast(([at]) => at <= time)?.[1];
    for (const pick of player.querySelectorAll(".pick")) {
      pick.classList.toggle("hot", features[Number(pick.getAttribute("data-pick"))] === hovered);
    }
    slider.valueAsNumber = time;
    player.querySelector("output")?.replaceChildren(`${Math.round(time)} ms`);
  };
  let playing = 0;
  slider.addEventListener("input", () => {
    cancelAnimationFrame(playing);
    draw(slider.valueAsNumber);
  });
  player.querySelector("button")?.addEventListener("click", () => {
    const began = performance.now();
    const step = () => {
      const time = Math.min(performance.now() - began, Number(slider.max));
      draw(time);
      if (time < Number(slider.max)) playing = requestAnimationFrame(step);
    };
    cancelAnimationFrame(playing);
    step();
  });
  draw(Number(slider.max));
}

const [live, player] = ["live", "replay"].map((id) => document.getElementById(id));
if (live) void refresh(live);
if (player) replay(player);
document.querySelectorAll("time").forEach(showLocally);
document.querySelectorAll(".copyable").forEach(offerCopy);
