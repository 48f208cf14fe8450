<!-- The frame of the lesson's file. It stands in for shell/Screen.vue and for session.py. -->
<template>
  <div class="app" @click.capture="ignoreDoubleClick">
    <header class="bar file-bar">
      <span>Reputation and cooperation</span>
      <small>{{ lesson.source }} Version {{ version }}.</small>
    </header>
    <learn-page :state="state" :send="send"></learn-page>
    <div v-if="state.error" class="message error" role="alert">
      <span>{{ state.error }}</span>
      <button @click="update({ error: '' })">Close</button>
    </div>
  </div>
</template>

<script>
const STORAGE_KEY = "reputation lesson";
const APP_ADDRESS = "http://localhost:8765/";  // where the app is served unless it is told otherwise

// A browser may forbid storage and changes of the address, as in a sandboxed frame.
function attempt(act) {
  try {
    return act();
  } catch {
    return null;
  }
}

module.exports = {
  props: ["lesson", "version"],
  data() { return { state: Object.freeze({ lesson: this.lesson, isFile: true, stored: {} }) }; },
  created() {
    this.$.appContext.config.globalProperties.$shell = {
      store: this.store,
      address: (path, query) => `${APP_ADDRESS}${path}?${query}`,
    };
    this.store({});
    const topic = this.linkedTopic() ?? this.state.stored.topic;
    this.update({ topic: this.isTopic(topic) ? topic : this.lesson.steps[0].topic });
    addEventListener("hashchange", () => {
      const linked = this.linkedTopic();
      if (linked) this.update({ linked: { topic: linked } });
    });
  },
  methods: {
    update(changes) { this.state = Object.freeze({ ...this.state, ...changes }); },
    isTopic(topic) { return this.lesson.steps.some((step) => step.topic === topic); },
    linkedTopic() {
      const topic = new URLSearchParams(location.hash.slice(1)).get("topic") ?? new URLSearchParams(location.search).get("topic");
      if (topic === null || this.isTopic(topic)) return topic;
      const topics = this.lesson.steps.map((step) => step.topic).join(", ");
      this.update({ error: `topic cannot be “${topic.slice(0, 40)}”: it must be one of ${topics}.` });
      return null;
    },
    // Another tab may have stored answers since. Without storage, they last as long as the page.
    store(changes) {
      const saved = this.isUnsaved ? null : attempt(() => JSON.parse(localStorage.getItem(STORAGE_KEY)));
      const stored = { ...(saved?.constructor === Object ? saved : this.state.stored), ...changes };
      this.isUnsaved = !attempt(() => localStorage.setItem(STORAGE_KEY, JSON.stringify(stored)) ?? true);
      this.update({ stored });
    },

    send(command, options) { return this[command](options); },
    open({ topic }) {
      this.store({ topic });
      attempt(() => history.replaceState(null, "", `${location.href.split("#")[0]}#topic=${topic}`));
    },
    async load({ topic, place }) {
      const find = () => document.getElementById(`part-${topic}-${place}`);
      await this.$nextTick();
      // A part is whole once something follows it.
      if (!find()?.nextElementSibling && document.readyState === "loading") {
        await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
      }
      if (find()?.nextElementSibling) this.update({ part: { topic, place, packed: find().textContent } });
      else this.update({ error: "This step is missing, because the file was cut short. Download it again." });
    },

    // The second half of a double click must not press a button that has only just come there.
    ignoreDoubleClick(event) {
      const before = this.pressed;
      this.pressed = event.target.closest("button")?.textContent;
      if (this.pressed && event.detail > 1 && this.pressed !== before) event.stopPropagation();
    },
  },
};
</script>
