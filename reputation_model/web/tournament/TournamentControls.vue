<!-- The opener's controls. Playing is a loop here, which asks for one generation after another. -->
<template>
  <footer class="room-controls">
    <tournament-settings v-if="room.stage === 'open'" :state="state" :send="send" :shows-all="showsSettings"></tournament-settings>
    <div v-if="isEnding" class="row">
      <p>End this room, and delete its entries and results?</p>
      <button @click="send('end')">End it</button>
      <button @click="isEnding = false">Keep it</button>
    </div>
    <div v-else class="row">
      <template v-if="room.stage === 'open'">
        <a class="button" :href="$shell.link('tournament')" title="The room and its entries stay">Leave</a>
        <button v-if="!room.isSolo" @click="isEnding = true">End room</button>
        <button :aria-pressed="showsSettings" @click="showsSettings = !showsSettings">Settings</button>
        <label v-if="showsSettings && !room.isSolo">Entries per address
          <select :value="room.entriesPerAddress" @change="send('limit_entries', { per_address: +$event.target.value })">
            <option v-for="most in [3, state.limits.perAddress, state.limits.entries]" :key="most">{{ most }}</option>
          </select>
        </label>
        <tournament-downloads v-else-if="state.result" :send="send" :label="`Round ${state.result.number}: `"></tournament-downloads>
        <button class="go" :disabled="!room.count && !room.isSolo" @click="close">{{ room.isSolo ? "Start the match" : "Close entries" }}</button>
      </template>
      <template v-else>
        <button v-if="!room.isSolo" :aria-pressed="panel === 'roster'" @click="toggle('roster')">Entries</button>
        <template v-if="isRanked">
          <button :aria-pressed="panel === 'ranking'" @click="toggle('ranking')">Full ranking</button>
          <tournament-downloads :send="send" label=""></tournament-downloads>
          <div class="row next-round" role="group" aria-labelledby="next-round">
            <b id="next-round">Next round:</b>
            <button @click="move('open')">Same world</button>
            <button v-for="world in otherWorlds" :key="world.name" class="go" :title="world.description" @click="nextRound(world)">{{ world.name }}</button>
          </div>
        </template>
        <button v-else @click="move('open')">{{ room.isSolo ? "Back to the design" : "Reopen entries" }}</button>
        <template v-if="match">
          <button v-if="isOver" @click="play(0)">Replay</button>
          <button v-else @click="move('ranking')">Skip to the ranking</button>
          <button class="go" @click="isOver ? move('ranking') : loop ? (loop = null) : play(match.generation + 1)">
            {{ isOver ? `Rank over ${room.settings.seeds} matches` : loop ? "Pause" : "Play" }}
          </button>
        </template>
      </template>
    </div>
  </footer>
</template>

<script>
module.exports = {
  props: ["state", "send", "isRanked", "panel", "beforeClosing"],
  emits: ["update:panel"],
  data() { return { loop: null, isEnding: false, showsSettings: false }; },
  computed: {
    room() { return this.state.room; },
    match() { return this.state.match; },
    isOver() { return this.match.generation === this.match.end; },
    otherWorlds() { return this.state.worlds.filter((world) => world.name !== this.room.world); },
  },
  unmounted() { this.loop = null; },
  methods: {
    async close() { if (!(await this.beforeClosing())?.failed) this.move("match"); },
    move(stage) {
      this.loop = null;
      this.send("move", { stage });
    },
    nextRound(world) {
      this.move("open");
      this.send("set", { values: world.settings });
    },
    toggle(panel) { this.$emit("update:panel", this.panel === panel ? "" : panel); },
    // The first generations decide the most, so they are played slowly.
    async play(generation) {
      const loop = (this.loop = Symbol());
      for (; this.loop === loop; generation++) {
        const rest = new Promise((resolve) => setTimeout(resolve, Math.max(150, 800 - 25 * generation)));
        const { failed } = await this.send("show", { generation });
        await rest;
        if (this.loop === loop && (failed || !this.match || this.isOver)) this.loop = null;
      }
    },
  },
};
</script>
