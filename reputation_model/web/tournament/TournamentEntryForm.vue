<!-- Name a strategy, design it, try it and enter it. The browser keeps the draft. -->
<template>
  <div class="entry-form">
    <form ref="form" class="white-card" @submit.prevent="enter">
      <p v-if="before" class="before">Round {{ state.result.number }}: {{ before.isTied ? "tied for " : "" }}place <b>{{ before.place }}</b> of {{ state.result.rows.length }}. Keep your design, or revise it.</p>
      <label class="name">Name it
        <input v-model="name" type="text" required :maxlength="2 * state.limits.name" autocomplete="off" spellcheck="false"
               :placeholder="`Up to ${state.limits.name} characters`">
      </label>
      <p>It sees a neighbour's last five acts. Which count as good? The score is about the share of good ones.</p>
      <strategy-designer v-model="design" :actions="state.room.actions"></strategy-designer>
      <p class="meaning">{{ state.meaning }}</p>
      <div class="row">
        <button type="button" :disabled="!!state.job" @click="send('try', design)">Try against the house</button>
        <button v-if="!state.room.isSolo" class="go">{{ state.entry ? "Update" : "Enter" }}</button>
      </div>
      <div v-if="!state.room.isSolo" :class="['row', 'entry-status', { done: isEntered }]">
        <p role="status"><i v-if="state.entry" class="dot" :style="{ background: state.entry.colour }"></i>{{ status }}</p>
        <button v-if="state.entry" type="button" @click="withdraw">Withdraw</button>
      </div>
    </form>
    <section ref="trial" class="house-trial">
      <template v-if="trial">
        <h2>Against the house: {{ tried.isTied ? "tied for " : "" }}place {{ tried.place }} of {{ trial.rows.length }}</h2>
        <p v-if="isStale" class="caveat">The design or the rules have changed since. Try again.</p>
        <tournament-bars :rows="trial.rows"></tournament-bars>
        <small>Average share of a small lattice over {{ trial.seeds }} matches. Black lines are 95% intervals, and “=” marks a tie.</small>
      </template>
      <template v-else>
        <h2>How to win</h2>
        <p>Players give to their neighbours, or refuse. Then they copy the strategy of richer ones. The strategy that holds most of the lattice wins.</p>
        <p>The house plays too: one that always gives, one that never does, and four classic rules.</p>
      </template>
    </section>
  </div>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() {
    const kept = this.state.kept?.draft;
    const isUsable = kept?.code === this.state.room.code && /^[GB]{4}$/.test(kept.rule);
    const { name, rule, intolerance } = isUsable ? kept : this.state.entry ?? { name: "", rule: "GGGG", intolerance: 0.5 };
    return { name: String(name || (this.state.room.isSolo ? "Mine" : "")), design: { rule, intolerance }, wasRemoved: false };
  },
  computed: {
    trial() { return this.state.trial; },
    tried() { return this.trial.rows.find((row) => row.isOwn); },
    before() { return this.state.result?.rows.find((row) => row.isOwn); },
    isStale() { return !this.isDesign(this.trial) || String(this.trial.rules) !== String(this.state.room.rules); },
    isEntered() {
      const { entry } = this.state;
      return entry && this.isDesign(entry) && entry.name === this.name.normalize().trim().replace(/\s+/g, " ");
    },
    status() {
      if (this.isEntered) return "✓ You are in. Watch the projector.";
      if (this.state.entry) return "Your changes are not entered yet: press Update.";
      return this.wasRemoved ? "Your entry was removed. You may enter again." : "Not entered yet.";
    },
  },
  watch: {
    name() { this.keep(); },
    design() {
      this.keep();
      this.describe();
    },
    trial() { this.$nextTick(() => this.$refs.trial.scrollIntoView({ behavior: "smooth", block: "nearest" })); },
    "state.entry"(entry) { this.wasRemoved = !entry; },
  },
  mounted() { this.describe(); },
  methods: {
    isDesign({ rule, intolerance }) { return rule === this.design.rule && intolerance === this.design.intolerance; },
    keep() { this.$shell.keep({ draft: { code: this.state.room.code, name: this.name, ...this.design } }); },
    describe() { this.send("describe", this.design, "describe"); },
    enter() { return this.send("enter", { name: this.name, ...this.design }); },
    async withdraw() {
      await this.send("withdraw");
      this.wasRemoved = false;
    },
  },
};
</script>
