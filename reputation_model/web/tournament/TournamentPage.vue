<template>
  <main :class="['tournament', state.room && !state.isTeacher ? 'on-phone' : 'on-projector']">
    <tournament-start v-if="!room" :state="state" :send="send"></tournament-start>
    <template v-else>
      <header class="round-header">
        <h1 ref="heading" tabindex="-1">Round {{ room.number }} <span>{{ title }}</span></h1>
        <ul :class="['rules', { several: room.rules.length > 1 }]"><li v-if="room.world" class="world-name">{{ room.world }}</li><li v-for="rule in room.rules" :key="rule">{{ rule }}</li></ul>
        <p v-if="!room.isSolo" class="room-code">Room <b>{{ room.code }}</b></p>
      </header>
      <p v-if="state.isTeacher && !room.isSaved" class="caveat" role="alert">
        The server cannot save this room, so restarting it would lose entries. Free some disk space, or set REPUTATION_ROOMS to a folder that it can write.
      </p>
      <p v-if="isLate" class="caveat" role="status">Your last change was not entered before entries closed, so your earlier design plays.</p>
      <p v-if="state.isOpener && !state.isTeacher" class="aside">
        This is what students see. <a :href="$shell.link('tournament', `steer=${room.code}`)">Control the room</a>
      </p>

      <tournament-roster v-if="panel === 'roster'" :state="state" :send="send"></tournament-roster>
      <tournament-lobby v-else-if="room.stage === 'open' && state.isTeacher && !room.isSolo" :state="state" :send="send"></tournament-lobby>
      <tournament-entry-form v-else-if="room.stage === 'open'" :key="room.code" ref="entryForm" :state="state" :send="send"></tournament-entry-form>
      <tournament-match v-else-if="state.match" :match="state.match" :entry="state.entry" :is-teacher="state.isTeacher"></tournament-match>
      <template v-else-if="isRanked">
        <tournament-own-result v-if="!state.isTeacher" :result="state.result" :entry="state.entry"></tournament-own-result>
        <tournament-finale v-if="!panel" :result="state.result" :podium-places="state.limits.podium"></tournament-finale>
        <tournament-ranking v-if="panel || !state.isTeacher" :result="state.result" :is-teacher="state.isTeacher"></tournament-ranking>
      </template>
      <section v-else class="waiting">
        <p v-if="state.waiting?.fault" role="alert">The round stopped. {{ state.waiting.fault }}</p>
        <template v-else>
          <h2>{{ room.stage === "match" ? "Setting up the match…" : "Was it luck?" }}</h2>
          <p v-if="room.stage === 'ranking'">Playing it again: match {{ Math.ceil(progress * room.settings.seeds) }} of {{ room.settings.seeds }}</p>
          <progress :value="progress" aria-label="Progress"></progress>
        </template>
      </section>

      <tournament-controls v-if="state.isTeacher" :state="state" :send="send" :is-ranked="isRanked" v-model:panel="panel"
                       :before-closing="() => $refs.entryForm?.enter()"></tournament-controls>
      <footer v-else class="row page-links">
        <tournament-downloads v-if="isRanked" :send="send"></tournament-downloads>
        <a :href="$shell.link('tournament')">Another room</a>
      </footer>
    </template>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { panel: "" }; },  // "roster" or "ranking", while the opener shows it in place of the stage
  computed: {
    room() { return this.state.room; },
    isRanked() { return this.room.stage === "ranking" && this.state.result?.number === this.room.number; },
    isLate() {
      const { entry, isTeacher, kept: { draft } = {} } = this.state;
      if (this.room.stage === "open" || isTeacher || !entry || draft?.code !== this.room.code) return false;
      return draft.rule !== entry.rule || draft.intolerance !== entry.intolerance;
    },
    progress() { return this.state.waiting?.progress ?? 0; },
    title() {
      const open = this.state.isTeacher && !this.room.isSolo ? "Entries are open" : "Design a strategy";
      return { open, match: "The match", ranking: "The result" }[this.room.stage];
    },
  },
  watch: {
    // Scroll to the top, since a phone may be showing the end of the previous stage.
    "room.stage"() {
      this.panel = "";
      scrollTo(0, 0);
      this.$nextTick(() => this.$refs.heading?.focus({ preventScroll: true }));
    },
  },
};
</script>
