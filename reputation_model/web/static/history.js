// What the browser stores for each page, so that any server can build its session again.
//
// An entry of the tab's history is { entry (its id), path, query, kept }. Browsers limit how often
// history may be written, so the recent entries are also kept in memory, and in sessionStorage
// whenever the document is hidden. Of two copies of an entry, the one with the later `time` is used.
import { randomId } from "./connection.js";

const RECENT = 20;
const WRITE_INTERVAL = 400;  // milliseconds between two writes to history

export class PageHistory {
  constructor(root, pages) {
    Object.assign(this, { root, pages, key: `reputation ${root.pathname}`, unsaved: {} });
    const saved = orNull(() => JSON.parse(sessionStorage.getItem(this.key)));
    this.recent = Array.isArray(saved?.recent) ? saved.recent.filter((each) => this.isEntry(each)) : [];
    this.carry = saved?.carry ?? "";
    addEventListener("pagehide", () => this.saveRecent());
    document.addEventListener("visibilitychange", () => document.hidden && this.saveRecent());
    // Chromium loses the state of an entry that is written while a reload is under way.
    const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
    const [last] = this.recent;
    this.restore(history.state ?? (isReload && last?.path === this.currentPath() ? last : null));
  }

  currentPath() { return this.page(location.pathname.split("/").pop())?.path ?? ""; }

  page(path) { return this.pages.find((each) => each.path === path); }

  isEntry(entry) { return this.page(entry?.path) && typeof entry.query === "string" && entry.kept; }

  link(path, query = "") { return this.root.pathname + path + (query ? `?${query}` : ""); }

  // Find the current entry after a load, Back or Forward.
  restore(state = history.state) {
    const copies = [this.recent.find((each) => each.entry === state?.entry), state];
    const [newest] = copies.filter((each) => this.isEntry(each)).sort((a, b) => b.time - a.time);
    const query = location.search.slice(1);
    this.makeCurrent(newest ?? { entry: randomId(), path: this.currentPath(), query, kept: {} });
  }

  go({ path, query, kept = {}, isUsed = false }) {
    this.write();
    history.pushState(null, "", this.link(path, query));
    this.makeCurrent({ entry: randomId(), path, query, kept, isUsed });
  }

  // The menu leads to a page as it was left, or else to it with the settings of the page before.
  menuTarget(path) {
    const entry = this.recent.find((each) => each.path === path);
    const takesSettings = this.page(path).takesSettings && this.carry;
    if (entry && (entry.isUsed || entry === this.current || !takesSettings)) return entry;
    return { path, query: takesSettings || "" };
  }

  makeCurrent(entry) {
    const all = [entry, ...this.recent.filter((each) => each.entry !== entry.entry)];
    this.recent = all.filter((each, n) => n < RECENT || each === all.find(({ path }) => path === each.path));
    this.current = entry;
    this.write();
  }

  change(entry, { query = entry.query, kept = {}, stored = {} }, isOpening = false) {
    if (Object.keys(stored).length) this.store(entry.path, stored);
    if (query === entry.query && !Object.keys(kept).length) return;
    Object.assign(entry, { query, kept: patched(entry.kept, kept), time: Date.now() });
    entry.isUsed ||= !isOpening;
    if (entry !== this.current) return;
    if (this.writeTimer) this.isStale = true;
    else this.write();
  }

  removeFromQuery(path, names) {
    const entry = this.recent.find((each) => each.path === path);
    const stays = (part) => !names.includes(part.split("=")[0].replace(/^model\./, ""));
    if (entry) this.change(entry, { query: entry.query.split("&").filter(stays).join("&") });
  }

  write() {
    clearTimeout(this.writeTimer);
    const entry = this.current;
    entry.time ??= Date.now();
    orNull(() => history.replaceState(entry, "", this.link(entry.path, entry.query)));
    this.isStale = false;
    this.writeTimer = setTimeout(() => {
      this.writeTimer = null;
      if (this.isStale) this.write();
    }, WRITE_INTERVAL);
  }

  // If sessionStorage is full, large entries are left out, starting with the older ones.
  saveRecent() {
    const latest = this.recent.filter((each) => each === this.recent.find(({ path }) => path === each.path));
    const small = this.recent.filter((each) => JSON.stringify(each.kept).length < 100000);
    for (const large of [this.recent, latest, [this.current], []]) {
      const recent = this.recent.filter((each) => small.includes(each) || large.includes(each));
      const text = JSON.stringify({ recent, carry: this.carry });
      if (orNull(() => sessionStorage.setItem(this.key, text) ?? true)) return;
    }
  }

  stored(path) {
    const found = this.unsaved[path] ?? orNull(() => JSON.parse(localStorage.getItem(this.key + path)));
    return found?.constructor === Object ? found : {};
  }

  // If localStorage refuses, the values are kept in memory instead.
  store(path, patch) {
    const all = patched(this.stored(path), patch);
    const isSaved = orNull(() => localStorage.setItem(this.key + path, JSON.stringify(all)) ?? true);
    this.unsaved[path] = isSaved ? null : all;
  }
}

function patched(values, patch) {
  return Object.fromEntries(Object.entries({ ...values, ...patch }).filter(([, value]) => value != null));
}

// Storage may be full, forbidden or corrupt.
function orNull(act) {
  try {
    return act();
  } catch {
    return null;
  }
}
