// What the browser holds of each page, so that any server can build its session again.
//
// A place is one entry of the tab's history: { entry, path, query, kept }. Browsers limit how often
// history may be written, so the recent places are also in memory, and in sessionStorage whenever
// the document is put away. Of two copies, the later `time` wins.
import { randomId } from "./connection.js";

const RECENT = 20;
const PAUSE = 400;  // milliseconds between two writes to history

export class Places {
  constructor(root, pages) {
    Object.assign(this, { root, pages, key: `reputation ${root.pathname}`, unsaved: {} });
    const saved = attempt(() => JSON.parse(sessionStorage.getItem(this.key)));
    this.recent = Array.isArray(saved?.recent) ? saved.recent.filter((each) => this.isPlace(each)) : [];
    this.carry = saved?.carry ?? "";
    addEventListener("pagehide", () => this.putAway());
    document.addEventListener("visibilitychange", () => document.hidden && this.putAway());
    // Chromium loses the state of an entry that is written while a reload is under way.
    const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
    const [last] = this.recent;
    this.arrive(history.state ?? (isReload && last?.path === this.pathHere() ? last : null));
  }

  pathHere() { return this.page(location.pathname.split("/").pop())?.path ?? ""; }

  page(path) { return this.pages.find((each) => each.path === path); }

  isPlace(place) { return this.page(place?.path) && typeof place.query === "string" && place.kept; }

  link(path, query = "") { return this.root.pathname + path + (query ? `?${query}` : ""); }

  // After a load, Back or Forward.
  arrive(state = history.state) {
    const copies = [this.recent.find((each) => each.entry === state?.entry), state];
    const [known] = copies.filter((each) => this.isPlace(each)).sort((a, b) => b.time - a.time);
    const query = location.search.slice(1);
    this.enter(known ?? { entry: randomId(), path: this.pathHere(), query, kept: {} });
  }

  go({ path, query, kept = {}, isUsed = false }) {
    this.write();
    history.pushState(null, "", this.link(path, query));
    this.enter({ entry: randomId(), path, query, kept, isUsed });
  }

  // Where the menu leads: to a page as it was left, or else to the settings of the page before.
  last(path) {
    const place = this.recent.find((each) => each.path === path);
    const takesSettings = this.page(path).takesSettings && this.carry;
    if (place && (place.isUsed || place === this.current || !takesSettings)) return place;
    return { path, query: takesSettings || "" };
  }

  enter(place) {
    const all = [place, ...this.recent.filter((each) => each.entry !== place.entry)];
    this.recent = all.filter((each, n) => n < RECENT || each === all.find(({ path }) => path === each.path));
    this.current = place;
    this.write();
  }

  change(place, { query = place.query, kept = {}, stored = {} }, isOpening = false) {
    if (Object.keys(stored).length) this.store(place.path, stored);
    if (query === place.query && !Object.keys(kept).length) return;
    Object.assign(place, { query, kept: patched(place.kept, kept), time: Date.now() });
    place.isUsed ||= !isOpening;
    if (place !== this.current) return;
    if (this.pause) this.isStale = true;
    else this.write();
  }

  leaveOut(path, names) {
    const place = this.recent.find((each) => each.path === path);
    const stays = (part) => !names.includes(part.split("=")[0].replace(/^model\./, ""));
    if (place) this.change(place, { query: place.query.split("&").filter(stays).join("&") });
  }

  write() {
    clearTimeout(this.pause);
    const place = this.current;
    place.time ??= Date.now();
    attempt(() => history.replaceState(place, "", this.link(place.path, place.query)));
    this.isStale = false;
    this.pause = setTimeout(() => {
      this.pause = null;
      if (this.isStale) this.write();
    }, PAUSE);
  }

  // When there is no room, the places that are least missed go first.
  putAway() {
    const latest = this.recent.filter((each) => each === this.recent.find(({ path }) => path === each.path));
    const light = this.recent.filter((each) => JSON.stringify(each.kept).length < 100000);
    for (const heavy of [this.recent, latest, [this.current], []]) {
      const recent = this.recent.filter((each) => light.includes(each) || heavy.includes(each));
      const text = JSON.stringify({ recent, carry: this.carry });
      if (attempt(() => sessionStorage.setItem(this.key, text) ?? true)) return;
    }
  }

  stored(path) {
    const found = this.unsaved[path] ?? attempt(() => JSON.parse(localStorage.getItem(this.key + path)));
    return found?.constructor === Object ? found : {};
  }

  // Where the browser refuses, it lasts as long as this document.
  store(path, patch) {
    const all = patched(this.stored(path), patch);
    const isSaved = attempt(() => localStorage.setItem(this.key + path, JSON.stringify(all)) ?? true);
    this.unsaved[path] = isSaved ? null : all;
  }
}

function patched(values, patch) {
  return Object.fromEntries(Object.entries({ ...values, ...patch }).filter(([, value]) => value != null));
}

// Storage may be full, forbidden or spoilt.
function attempt(act) {
  try {
    return act();
  } catch {
    return null;
  }
}
