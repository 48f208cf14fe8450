<template>
  <main :class="['tournament', state.room && !state.steers ? 'in-hand' : 'on-stage']">
    <tournament-door v-if="!room" :state="state" :send="send"></tournament-door>
    <template v-else>
      <header class="marquee">
        <h1 ref="heading" tabindex="-1">Round {{ room.number }} <span>{{ title }}</span></h1>
        <ul :class="['rules', { several: room.rules.length > 1 }]"><li v-for="rule in room.rules" :key="rule">{{ rule }}</li></ul>
        <p v-if="!room.isSolo" class="room-code">Room <b>{{ room.code }}</b></p>
      </header>
      <p v-if="state.steers && !room.isSaved" class="caveat" role="alert">
        The server cannot save this room, so restarting it would lose entries. Free some disk space, or set REPUTATION_ROOMS to a folder that it can write.
      </p>
      <p v-if="isLate" class="caveat" role="status">Your last change was not entered before entries closed, so your earlier design plays.</p>
      <p v-if="state.isOpener && !state.steers" class="aside">
        This is what students see. <a :href="$shell.link('tournament', `steer=${room.code}`)">Steer the room</a>
      </p>

      <tournament-roster v-if="showsRoster && room.stage !== 'open'" :room="room" :send="send"></tournament-roster>
      <tournament-lobby v-else-if="room.stage === 'open' && state.steers && !room.isSolo" :state="state" :send="send"></tournament-lobby>
      <tournament-workshop v-else-if="room.stage === 'open'" :key="room.code" ref="workshop" :state="state" :send="send"></tournament-workshop>
      <tournament-match v-else-if="state.match" :match="state.match" :entry="state.entry" :steers="state.steers"></tournament-match>
      <tournament-ranking v-else-if="isRanked" :result="state.result" :steers="state.steers"></tournament-ranking>
      <section v-else class="drumroll">
        <p v-if="state.waiting?.fault" role="alert">The round stopped. {{ state.waiting.fault }}</p>
        <template v-else>
          <h2>{{ room.stage === "match" ? "Taking seats…" : "Was it luck?" }}</h2>
          <p v-if="room.stage === 'ranking'">Playing it again: seed {{ Math.ceil(progress * room.settings.seeds) }} of {{ room.settings.seeds }}</p>
          <progress :value="progress" aria-label="Progress"></progress>
        </template>
      </section>

      <tournament-desk v-if="state.steers" :state="state" :send="send" :is-ranked="isRanked" v-model:shows-roster="showsRoster"
                       :before-closing="() => $refs.workshop?.enter()"></tournament-desk>
      <footer v-else class="row parting">
        <tournament-downloads v-if="isRanked" :send="send"></tournament-downloads>
        <a :href="$shell.link('tournament')">Another room</a>
      </footer>
    </template>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { showsRoster: false }; },
  computed: {
    room() { return this.state.room; },
    isRanked() { return this.room.stage === "ranking" && this.state.result?.number === this.room.number; },
    isLate() {
      const { entry, steers, kept: { draft } = {} } = this.state;
      if (this.room.stage === "open" || steers || !entry || draft?.code !== this.room.code) return false;
      return draft.rule !== entry.rule || draft.intolerance !== entry.intolerance;
    },
    progress() { return this.state.waiting?.progress ?? 0; },
    title() {
      const open = this.state.steers && !this.room.isSolo ? "Entries are open" : "Design a strategy";
      return { open, match: "The match", ranking: "The ranking" }[this.room.stage];
    },
  },
  watch: {
    // A phone may be scrolled to a button that has just gone.
    "room.stage"() {
      this.showsRoster = false;
      scrollTo(0, 0);
      this.$nextTick(() => this.$refs.heading?.focus({ preventScroll: true }));
    },
  },
};
</script>
