<!-- The frame around every page, and its one line to the server. -->
<template>
  <div class="app" @click="follow">
    <header class="bar">
      <span class="brand">Reputation and cooperation</span>
      <nav aria-label="Pages">
        <a v-for="[name, title, path] in pages" :key="name" :href="link(name, path)"
           :aria-current="name === state.page ? 'page' : null">{{ title }}</a>
      </nav>
    </header>
    <component :is="state.page + 'Page'" :key="visits" :state="state" :send="send"></component>
    <div v-if="state.error || state.notice" :class="['message', { error: state.error }]"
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
module.exports = {
  data() {
    return {
      state: null,
      isSlow: false,
      visits: 0,
      settings: "",  // the query that the other pages start from
      pages: [["Lab", "Lab", "/"], ["Learn", "Learn", "/learn"], ["Compare", "Compare", "/compare"],
              ["PhaseMap", "Phase map", "/phase-map"]],
    };
  },
  created() {
    // ipyvue gives the other views to this one alone, but they use one another too.
    for (const [name, view] of Object.entries(this.$options.components)) {
      if (!this.$.appContext.app.component(name)) this.$.appContext.app.component(name, view);
    }
    this.waiting = [];
    this.sent = 0;
    this.update(JSON.parse(this.opening));
    window.vegaReady ??= new Promise((resolve) => {
      const source = { src: `/static/assets/${this.vega}`, onload: resolve };
      document.head.append(Object.assign(document.createElement("script"), source));
    });
    addEventListener("popstate", () => location.reload());
    document.documentElement.lang = "en";
    document.querySelector("meta[name=viewport]").content = "width=device-width, initial-scale=1";
  },
  watch: {
    reply(text) {
      const { id, download, failed, finished, ...changes } = JSON.parse(text);
      if (download) {
        Object.assign(document.createElement("a"), { href: download.url, download: download.name }).click();
      }
      if (changes.page) {
        this.state = null;
        this.visits++;
      }
      this.update(changes);
      if (changes.job) setTimeout(() => this.send("poll"), 250);
      if (id === this.sent) this.settle({ failed, finished });
    },
  },
  methods: {
    update(changes) {
      // Frozen, so that Vue does not wrap every row of every frame.
      this.state = Object.freeze({ ...this.state, ...changes });
      if (this.state.page !== "Learn") this.settings = this.state.query;
      const search = `?${this.state.query}`;
      if (search !== location.search) {
        clearTimeout(this.renaming);  // browsers limit how often the address may change
        this.renaming = setTimeout(() => history.replaceState(history.state, "", search), 150);
      }
    },
    link(name, path) {
      return name === "Learn" || !this.settings ? path : `${path}?${this.settings}`;
    },
    follow(event) {
      const link = event.target.closest("a[href]");
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      clearTimeout(this.renaming);
      history.pushState(history.state, "", link.href);
      this.send("go", { path: link.pathname, query: link.search.slice(1) });
      this.isLeaving = true;
    },
    // One command is under way at a time. Of those that wait with the same key, the last wins.
    send(name, args = {}, key = null) {
      if (!["step", "poll", "paper"].includes(name)) this.update({ error: "", notice: "" });
      if (this.isLeaving) return Promise.resolve({ failed: true });  // meant for the old page
      return new Promise((resolve) => {
        const twin = key && this.waiting.find((each) => each.key === key);
        twin?.resolve({});
        if (twin) Object.assign(twin, { args, resolve });
        else this.waiting.push({ name, args, key, resolve });
        this.next();
      });
    },
    next() {
      if (this.current || !this.waiting.length) return;
      this.current = this.waiting.shift();
      this.timers = [
        setTimeout(() => (this.isSlow = true), 1500),
        setTimeout(() => this.settle({ failed: true }), 60000),  // the answer was lost
      ];
      this.command({ id: ++this.sent, name: this.current.name, with: this.current.args });
    },
    settle(outcome) {
      this.timers.forEach(clearTimeout);
      this.isSlow = false;
      if (this.current?.name === "go") this.isLeaving = false;
      this.current?.resolve(outcome);
      this.current = null;
      this.next();
    },
  },
};
</script>
