<!-- The opener's controls. Playing is a loop here, which asks for one generation after another. -->
<template>
  <footer class="steering">
    <div v-if="room.stage === 'open'" class="plate settings">
      <small-slider name="benefit" label="Benefit b" :low="1" :high="12" :step="0.5" :value="room.settings.benefit" :send="send"></small-slider>
      <label>Judge recipient by
        <select :value="room.settings.context" @change="send('set', { values: { context: $event.target.value } })">
          <option v-for="(text, value) in state.contexts" :key="value" :value="value">{{ text }}</option>
        </select>
      </label>
      <small-slider name="seeds" label="Seeds to rank" :low="10" :high="100" :step="10" :value="room.settings.seeds" :send="send"></small-slider>
      <small-slider v-for="(text, name) in state.errors" :key="name" :name="name" :label="text" :low="0" :high="0.2" :step="0.01"
                    :value="room.settings[name]" :send="send" is-share></small-slider>
    </div>
    <div v-if="isEnding" class="row">
      <p>End this room, and delete its entries and results?</p>
      <button @click="send('end')">End it</button>
      <button @click="isEnding = false">Keep it</button>
    </div>
    <div v-else class="row">
      <template v-if="room.stage === 'open'">
        <a class="button" :href="$shell.link('tournament')" title="The room and its entries stay">Leave</a>
        <button v-if="!room.isSolo" @click="isEnding = true">End room</button>
        <tournament-downloads v-if="state.result" :send="send" :label="`Round ${state.result.number}: `"></tournament-downloads>
        <button class="go" :disabled="!room.count && !room.isSolo" @click="close">{{ room.isSolo ? "Start the match" : "Close entries" }}</button>
      </template>
      <template v-else>
        <button v-if="!room.isSolo" :aria-pressed="showsRoster" @click="$emit('update:showsRoster', !showsRoster)">Entries</button>
        <tournament-downloads v-if="isRanked" :send="send"></tournament-downloads>
        <button v-else @click="move('open')">{{ room.isSolo ? "Back to the design" : "Reopen entries" }}</button>
        <button v-if="isRanked" class="go" @click="move('open')">Next round</button>
        <template v-if="match">
          <button v-if="isOver" @click="play(0)">Replay</button>
          <button v-else @click="move('ranking')">Skip to the ranking</button>
          <button class="go" @click="isOver ? move('ranking') : loop ? (loop = null) : play(match.generation + 1)">
            {{ isOver ? `Rank over ${room.settings.seeds} seeds` : loop ? "Pause" : "Play" }}
          </button>
        </template>
      </template>
    </div>
  </footer>
</template>

<script>
module.exports = {
  props: ["state", "send", "isRanked", "showsRoster", "beforeClosing"],
  emits: ["update:showsRoster"],
  data() { return { loop: null, isEnding: false }; },
  computed: {
    room() { return this.state.room; },
    match() { return this.state.match; },
    isOver() { return this.match.generation === this.match.end; },
  },
  unmounted() { this.loop = null; },
  methods: {
    async close() { if (!(await this.beforeClosing())?.failed) this.move("match"); },
    move(stage) {
      this.loop = null;
      this.send("move", { stage });
    },
    // Slowly at first, when most is decided.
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
