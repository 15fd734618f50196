// Opens the view that the address names, and keeps asking for the fleet.

const viewAt = (path) => /[^/]*$/.exec(path)[0] || "live";
let view;

function openView() {
  const name = viewAt(location.pathname);
  view = views[name];
  viewFault = "";
  for (const main of document.querySelectorAll("main")) main.hidden = main.id !== name;
  for (const link of document.querySelectorAll("nav a")) link.ariaCurrent = viewAt(link.pathname) === name ? "page" : null;
  view.show(new URLSearchParams(location.search));
}

function go(address) {
  history.pushState(null, "", address);
  openView();
  scrollTo(0, 0);
}

addEventListener("popstate", openView);
addEventListener("click", (click) => {
  const link = click.target.closest("a[href]:not([download])");
  if (!link || click.ctrlKey || click.metaKey || click.shiftKey) return;
  click.preventDefault();
  go(link.href);
});
byId("replays").onchange = () => {
  wantsReplays = String(byId("replays").checked);
  view.show(new URLSearchParams(location.search));
};

{
  const address = new URLSearchParams(location.search);
  address.delete("token");
  history.replaceState(null, "", `${location.pathname}${address.size ? `?${address}` : ""}`);
  openView();

  let update = null;
  let heardMs = Date.now();
  let isSignedOut = false;
  onSignIn(() => (heardMs = Date.now()));
  repeat(async () => {
    const replays = wantsReplays;
    const next = await get("api/fleet", { rows: 1, ...view.wants?.(), replays }).catch(({ status }) => {
      isSignedOut ||= status === 401;
    });
    if (!next || replays !== wantsReplays) return;
    update = next;
    isSignedOut = false;
    heardMs = Date.now();
    drawAlarms(update, heardMs, isSignedOut);
    document.querySelector("nav").hidden = !update.hasStore;
    byId("replay-count").textContent = update.replayCount ? ` (${update.replayCount})` : "";
    view.draw?.(update);
  });
  repeat(() => drawAlarms(update, heardMs, isSignedOut));
  // Browsers do not freeze a hidden tab that holds a lock.
  navigator.locks?.request("dozewatch", { mode: "shared" }, () => new Promise(() => {}));
}
