<!-- The frame around every page, and its commands to the server. -->
<template>
  <div class="app" @click.capture="guard" @click="follow">
    <header class="bar">
      <span class="brand">Reputation and cooperation</span>
      <nav aria-label="Pages">
        <a v-for="{ path, title } in places.pages" :key="path" :href="places.link(path, places.last(path).query)"
           :data-page="path" :aria-current="path === places.current.path ? 'page' : null">{{ title }}</a>
      </nav>
    </header>
    <component v-if="state.page" :is="state.page + 'Page'" :key="visits" :state="state" :send="sender"></component>
    <main v-else-if="state.error" class="instead">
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
  props: ["line", "places", "mostBytes"],
  data() { return { state: {}, outage: null, isSlow: false, visits: 0, sender: null }; },
  computed: { isRefused() { return !!this.outage && !this.outage.endsWith("…"); } },
  created() {
    const { line, places } = this;
    Object.assign(this, { waiting: [], sent: 0 });
    this.$.appContext.config.globalProperties.$shell = {
      link: (path, query) => places.link(path, query),
      address: (path, query) => location.origin + places.link(path, query),
      go: (path, query = "") => this.go({ path, query: String(query) }),
      keep: (kept) => this.hold({ kept }),
      store: (stored) => this.hold({ stored }),
      get carry() { return places.carry; },
    };
    line.addEventListener("reply", ({ detail }) => this.hear(detail));
    line.addEventListener("down", ({ detail }) => this.pauseFor(detail));
    line.addEventListener("up", () => this.open());
    addEventListener("popstate", () => {
      places.arrive();
      this.turnPage();
    });
    this.open();
  },
  methods: {
    // Frozen, so that Vue does not wrap every row of every frame.
    update(changes) { this.state = Object.freeze({ ...this.state, ...changes }); },
    held(place) { return { kept: place.kept, stored: this.places.stored(place.path) }; },
    hold(patches) {
      if (this.shown !== this.places.current) return;
      this.places.change(this.shown, JSON.parse(JSON.stringify(patches)));
      this.update(this.held(this.shown));
    },

    // The second half of a double click must not press a button that has only just come there.
    guard(event) {
      const button = event.target.closest("button"), before = this.pressed;
      this.pressed = button && (button.getAttribute("aria-label") ?? button.textContent);
      if (!button || event.detail < 2 || this.pressed === before) return;
      event.stopPropagation();
      event.preventDefault();
    },
    follow(event) {
      const link = event.target.closest("a[href]:not([download], [target])");
      if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
      const page = this.places.pages.find(({ path }) => link.href.split("?")[0] === this.places.root + path);
      if (!page) return;
      event.preventDefault();
      if (!("page" in link.dataset)) this.go({ path: page.path, query: link.search.slice(1) });
      else if (page.path !== this.places.current.path) this.go(this.places.last(page.path));
    },
    go(place) {
      this.places.go(place);
      this.turnPage();
    },
    turnPage() {
      for (const each of this.waiting.splice(0)) each.resolve(FAILED);
      this.open();
    },
    open() {
      this.waiting = this.waiting.filter((each) => each.name !== "open_page");
      this.waiting.unshift({ name: "open_page", place: this.places.current, resolve() {} });
      this.next();
    },
    // The command that had no answer is sent again, but once only: it may have been the cause.
    pauseFor(reason) {
      this.outage = reason;
      const lost = this.current;
      if (!lost) return;
      const isOver = lost.isSecondTry || lost.place !== this.places.current;
      if (!isOver) this.waiting.unshift({ ...lost, isSecondTry: true });
      this.current = isOver ? lost : null;
      this.settle(FAILED);
    },

    // One command is under way at a time. Of those that wait with the same key, the last wins.
    send(name, args = {}, key = null, place = this.shown) {
      if (place !== this.places.current) return Promise.resolve(FAILED);  // meant for the old page
      if (!this.isOpening && !["step", "poll"].includes(name)) this.update({ error: "", notice: "" });
      if (new Blob([JSON.stringify(args)]).size > this.mostBytes) {
        this.update({ error: `That is too large to send: the limit is ${this.mostBytes / 1e6} MB.` });
        return Promise.resolve(FAILED);
      }
      return new Promise((resolve) => {
        const twin = key && this.waiting.find((each) => each.key === key);
        twin?.resolve({});
        if (twin) Object.assign(twin, { args, resolve });
        else this.waiting.push({ name, args, key, place, resolve });
        this.next();
      });
    },
    next() {
      const mayGo = ({ name }) => !this.state.job?.blocks || ["open_page", "poll", "cancel"].includes(name);
      const first = this.waiting.findIndex(mayGo);
      if (this.current || first < 0 || !this.line.screen) return;
      const { name, place, args } = (this.current = this.waiting.splice(first, 1)[0]);
      const visit = name === "open_page" && { path: place.path, query: place.query, ...this.held(place) };
      this.slowness = setTimeout(() => (this.isSlow = true), 1500);
      this.line.command({ id: ++this.sent, name, with: visit || args });
    },
    hear({ id, download, failed, finished, kept, stored, ...changes }) {
      if (id !== this.sent || !this.current) return;
      const { name, place } = this.current;
      this.places.change(place, { query: changes.query, kept, stored }, name === "open_page");
      if (download) {
        Object.assign(document.createElement("a"), { href: download.url, download: download.name }).click();
      }
      if (place === this.places.current) {
        if (name === "open_page") this.show(place, failed);
        this.places.carry = changes.carry ?? this.places.carry;
        this.update({ ...changes, ...((kept || stored || name === "open_page") && this.held(place)) });
        this.pollSoon();
      }
      this.settle({ failed, finished });
    },
    show(place, hasFailed) {
      this.outage = null;
      if (place === this.shown && !hasFailed && this.state.page) return;  // only the line is new
      if (hasFailed) for (const each of this.waiting.splice(0)) each.resolve(FAILED);
      if (this.shown) scrollTo(0, 0);
      Object.assign(this, { shown: place, state: {}, visits: this.visits + 1, isOpening: true });
      this.sender = (name, args, key) => this.send(name, args, key, place);
      this.$nextTick(() => (this.isOpening = false));
      document.title = `${this.places.page(place.path).title} · Reputation and cooperation`;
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
    settle(outcome) {
      clearTimeout(this.slowness);
      this.isSlow = false;
      this.current?.resolve(outcome);
      this.current = null;
      this.next();
    },
  },
};
</script>
