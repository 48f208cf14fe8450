<!-- The frame around every page, and its commands to the server. -->
<template>
  <div class="app" @click.capture="ignoreStrayDoubleClick" @click="followLink">
    <header class="bar">
      <span class="brand">Reputation and cooperation</span>
      <nav aria-label="Pages">
        <a v-for="{ path, title } in pageHistory.pages" :key="path" :href="pageHistory.link(path, pageHistory.menuTarget(path).query)"
           :data-page="path" :aria-current="path === pageHistory.current.path ? 'page' : null">{{ title }}</a>
      </nav>
    </header>
    <component v-if="state.page" :is="state.page + 'Page'" :key="visits" :state="state" :send="sender"></component>
    <main v-else-if="state.error" class="page-error">
      <h1>This page cannot open</h1>
      <p role="alert">{{ state.error }}</p>
    </main>
    <div v-if="outage !== null" :class="['message', { error: isRefused }]" :role="isRefused ? 'alert' : 'status'">
      {{ outage || "Reconnecting to the server… Nothing is lost: the page comes back by itself." }}
    </div>
    <div v-else-if="state.job?.label && !(state.error && !state.job.blocks)" class="message" role="status">
      <span>{{ state.job.label }}</span>
      <progress :value="state.job.progress ?? 0" :aria-label="state.job.label"></progress>
      <button v-if="state.job.blocks" @click="send('cancel')">Stop</button>
    </div>
    <div v-else-if="state.page && (state.error || state.notice)" :class="['message', { error: state.error }]"
         :role="state.error ? 'alert' : 'status'">
      <span>{{ state.error || state.notice }}</span>
      <button @click="update({ error: '', notice: '' })">Close</button>
    </div>
    <div v-else-if="isSlow" class="message" role="status">
      Working… After installing, the first run takes a few seconds to compile.
    </div>
  </div>
</template>

<script>
const FAILED = { failed: true };

module.exports = {
  props: ["connection", "pageHistory", "mostBytes"],
  data() { return { state: {}, outage: null, isSlow: false, visits: 0, sender: null }; },
  computed: { isRefused() { return !!this.outage && !this.outage.endsWith("…"); } },
  created() {
    const { connection, pageHistory } = this;
    Object.assign(this, { queue: [], sent: 0 });
    this.$.appContext.config.globalProperties.$shell = {
      link: (path, query) => pageHistory.link(path, query),
      address: (path, query) => location.origin + pageHistory.link(path, query),
      go: (path, query = "") => this.go({ path, query: String(query) }),
      keep: (kept) => this.saveInBrowser({ kept }),
      store: (stored) => this.saveInBrowser({ stored }),
    };
    connection.addEventListener("reply", ({ detail }) => this.receive(detail));
    connection.addEventListener("down", ({ detail }) => this.disconnected(detail));
    connection.addEventListener("up", () => this.open());
    addEventListener("popstate", () => {
      pageHistory.restore();
      this.changePage();
    });
    this.open();
  },
  methods: {
    // Frozen, so that Vue does not wrap every row of every frame.
    update(changes) { this.state = Object.freeze({ ...this.state, ...changes }); },
    storedFor(entry) { return { kept: entry.kept, stored: this.pageHistory.stored(entry.path) }; },
    saveInBrowser(patches) {
      if (this.shown !== this.pageHistory.current) return;
      this.pageHistory.change(this.shown, JSON.parse(JSON.stringify(patches)));
      this.update(this.storedFor(this.shown));
    },

    // The second half of a double click must not press a button that has only just appeared there.
    ignoreStrayDoubleClick(event) {
      const button = event.target.closest("button"), before = this.pressed;
      this.pressed = button && (button.getAttribute("aria-label") ?? button.textContent);
      if (!button || event.detail < 2 || this.pressed === before) return;
      event.stopPropagation();
      event.preventDefault();
    },
    followLink(event) {
      const link = event.target.closest("a[href]:not([download], [target])");
      if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
      const page = this.pageHistory.pages.find(({ path }) => link.href.split("?")[0] === this.pageHistory.root + path);
      if (!page) return;
      event.preventDefault();
      if (!("page" in link.dataset)) this.go({ path: page.path, query: link.search.slice(1) });
      else if (page.path !== this.pageHistory.current.path) this.go(this.pageHistory.menuTarget(page.path));
    },
    go(entry) {
      this.pageHistory.go(entry);
      this.changePage();
    },
    changePage() {
      for (const each of this.queue.splice(0)) each.resolve(FAILED);
      this.open();
    },
    open() {
      this.queue = this.queue.filter((each) => each.name !== "open_page");
      this.queue.unshift({ name: "open_page", entry: this.pageHistory.current, resolve() {} });
      this.sendNext();
    },
    // A command that got no answer is sent again, but only once, because it may have been the cause.
    disconnected(reason) {
      this.outage = reason;
      const lost = this.current;
      if (!lost) return;
      const isOver = lost.isSecondTry || lost.entry !== this.pageHistory.current;
      if (!isOver) this.queue.unshift({ ...lost, isSecondTry: true });
      this.current = isOver ? lost : null;
      this.finishCommand(FAILED);
    },

    // One command is under way at a time. Of those that wait with the same key, the last wins.
    send(name, args = {}, key = null, entry = this.shown) {
      if (entry !== this.pageHistory.current) return Promise.resolve(FAILED);  // meant for the old page
      if (!this.isOpening && !["step", "poll"].includes(name)) this.update({ error: "", notice: "" });
      if (new Blob([JSON.stringify(args)]).size > this.mostBytes) {
        this.update({ error: `That is too large to send: the limit is ${this.mostBytes / 1e6} MB.` });
        return Promise.resolve(FAILED);
      }
      return new Promise((resolve) => {
        const sameKey = key && this.queue.find((each) => each.key === key);
        sameKey?.resolve({});
        if (sameKey) Object.assign(sameKey, { args, resolve });
        else this.queue.push({ name, args, key, entry, resolve });
        this.sendNext();
      });
    },
    sendNext() {
      const mayGo = ({ name }) => !this.state.job?.blocks || ["open_page", "poll", "cancel"].includes(name);
      const first = this.queue.findIndex(mayGo);
      if (this.current || first < 0 || !this.connection.screen) return;
      const { name, entry, args } = (this.current = this.queue.splice(first, 1)[0]);
      const visit = name === "open_page" && { path: entry.path, query: entry.query, ...this.storedFor(entry) };
      this.slowTimer = setTimeout(() => (this.isSlow = true), 1500);
      this.connection.command({ id: ++this.sent, name, with: visit || args });
    },
    receive({ id, download, failed, finished, kept, stored, ...changes }) {
      if (id !== this.sent || !this.current) return;
      const { name, entry } = this.current;
      this.pageHistory.change(entry, { query: changes.query, kept, stored }, name === "open_page");
      if (download) {
        Object.assign(document.createElement("a"), { href: download.url, download: download.name }).click();
      }
      if (entry === this.pageHistory.current) {
        if (name === "open_page") this.show(entry, failed);
        this.pageHistory.carry = changes.carry ?? this.pageHistory.carry;
        this.update({ ...changes, ...((kept || stored || name === "open_page") && this.storedFor(entry)) });
        this.pollSoon();
      }
      this.finishCommand({ failed, finished });
    },
    show(entry, hasFailed) {
      this.outage = null;
      if (entry === this.shown && !hasFailed && this.state.page) return;  // it has only reconnected
      if (hasFailed) for (const each of this.queue.splice(0)) each.resolve(FAILED);
      if (this.shown) scrollTo(0, 0);
      Object.assign(this, { shown: entry, state: {}, visits: this.visits + 1, isOpening: true });
      this.sender = (name, args, key) => this.send(name, args, key, entry);
      this.$nextTick(() => (this.isOpening = false));
      document.title = `${this.pageHistory.page(entry.path).title} · Reputation and cooperation`;
    },
    pollSoon() {
      const seconds = this.state.job?.pause ?? this.state.pollEvery;
      const due = performance.now() + 1000 * Math.max(seconds, 0.25);
      if (!seconds || this.polling?.due <= due) return;
      clearTimeout(this.polling?.timer);
      const poll = () => {
        this.polling = null;
        this.send("poll", {}, "poll");
      };
      this.polling = { due, timer: setTimeout(poll, due - performance.now()) };
    },
    finishCommand(outcome) {
      clearTimeout(this.slowTimer);
      this.isSlow = false;
      this.current?.resolve(outcome);
      this.current = null;
      this.sendNext();
    },
  },
};
</script>
