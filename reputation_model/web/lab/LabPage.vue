<template>
  <main class="lab">
    <section class="stage">
      <div class="row heading">
        <h1>Generation {{ state.frame.generation }}</h1>
        <select :value="colour" @change="look($event.target.value, panel)" aria-label="Colour by">
          <option v-for="each in ['strategy', 'reputation', 'payoff']" :key="each" :value="each">Colour: {{ each }}</option>
        </select>
      </div>
      <population-view :frame="state.frame" :place="['player', 'paint'].includes(panel) ? state.player?.place : null" :class="{ painting: panel === 'paint' }"
                       tabindex="0" role="group" aria-label="Lattice: arrow keys choose a player, Enter paints"
                       @pointerdown="press" @pointermove="drag" @keydown="type"></population-view>
      <colour-ramp v-if="state.frame.scale.length" :colours="state.words.ramp"
                   :low="state.frame.scale[0]" :high="state.frame.scale[1]"></colour-ramp>
      <colour-key v-else :strategies="state.words.strategies" :frame="state.frame"></colour-key>
    </section>

    <section class="controls" aria-label="Controls">
      <play-controls ref="play" :send="send" :rush="!!state.replayTo"></play-controls>
      <div>
        <div class="row rule">
          <label for="rule">Rule</label>
          <select id="rule" :value="state.settings.values.rule" @change="send('set', { values: { rule: $event.target.value } })">
            <option v-for="rule in state.words.rules" :key="rule.name" :value="rule.name">{{ rule.title }}</option>
          </select>
        </div>
        <small>{{ state.words.rules.find((rule) => rule.name === state.settings.values.rule).help }}</small>
      </div>
      <big-slider name="benefit" :settings="state.settings" :send="send"></big-slider>
      <big-slider name="intolerance" :settings="state.settings" :send="send"></big-slider>
      <div class="row" role="group" aria-label="The paper's figures">
        <button v-for="number in [3, 4, 5]" :key="number" @click="send('figure', { number })">Fig. {{ number }}</button>
      </div>
      <seed-field :settings="state.settings" :send="send"></seed-field>
      <label class="switch">
        <input type="checkbox" role="switch" aria-label="Turbo" :checked="state.turbo" :disabled="state.isClass"
               @click.prevent="send('turbo', { on: !state.turbo })">
        Turbo <small>{{ state.turbo ? "on: compiled engine" : "off: Mesa agents" }}</small>
      </label>
    </section>

    <section class="panel">
      <div class="tabs" role="group" aria-label="Panels">
        <button v-for="each in panels" :key="each" :aria-pressed="panel === each.toLowerCase()"
                @click="look(colour, each.toLowerCase())">{{ each }}</button>
      </div>
      <div class="content">
        <template v-if="panel === 'curves'">
          <p class="caption"><i class="dashes"></i> Cooperation
            <b v-if="state.frame.cooperation !== null">{{ Math.round(100 * state.frame.cooperation) }}%</b>
            <small> of turns end in a gift</small></p>
          <live-chart :spec="state.words.charts.curves" :sources="state.curves"
                      label="Cooperation and the three shares over the generations"></live-chart>
        </template>
        <template v-else-if="panel === 'simplex'">
          <live-chart class="triangle" :spec="state.words.charts.simplex" :sources="simplex"
                      label="The theory's flow, and this run's path"></live-chart>
          <small>Arrows: where a well-mixed population would go (finite-memory theory).</small>
        </template>
        <player-card v-else-if="panel === 'player'" :player="state.player" :words="state.words"></player-card>
        <div v-else-if="panel === 'paint'" class="card">
          <h2>Try an invasion</h2>
          <p>Drag on the lattice to give players a strategy. They keep their memories.</p>
          <label v-for="each in state.words.strategies" :key="each.name" class="choice">
            <input type="radio" name="brush" :value="each.name" v-model="brush">
            <i class="swatch" :style="{ background: each.colour }"></i> {{ each.words }}
          </label>
          <label class="speed">Brush size <input type="range" min="0" max="0.25" step="0.01" v-model.number="reach"></label>
          <small>By keyboard: go to the lattice, move with the arrow keys, and press Enter.</small>
        </div>
        <save-panel v-else-if="panel === 'save'" :state="state" :send="send"></save-panel>
        <more-settings v-else :fields="state.words.fields" :settings="state.settings" :send="send" is-running>
          <div class="field">
            <label for="network">Your own network</label>
            <input id="network" type="file" @change="upload">
            <small>An edge list or GraphML. <em>Starts a new run.</em></small>
          </div>
        </more-settings>
      </div>
      <label class="speed">Rewind
        <input type="range" min="0" :max="state.latest" :value="scrubbed ?? state.frame.generation" :disabled="!state.latest"
               @input="scrub(+$event.target.value)" @blur="scrubbed = null">
      </label>
    </section>

    <ol class="strip" aria-label="Snapshots">
      <li v-for="[generation, image] in state.strip" :key="generation">
        <img v-if="image" :src="image" :alt="`Snapshot at generation ${generation}`" :class="{ crisp: !state.frame.isNetwork }">
        <i v-else></i>
        <span>{{ generation }}</span>
      </li>
    </ol>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() {
    return {
      panels: ["Curves", "Simplex", "Player", "Paint", "Save", "More"],
      ...this.state.look, brush: "alld", reach: 0.06, scrubbed: null,
    };
  },
  computed: { simplex() { return { arrows: this.state.arrows, rows: this.state.path }; } },
  watch: { "state.latest"() { this.scrubbed = null; } },
  methods: {
    look(colour, panel) {
      Object.assign(this, { colour, panel });
      return this.send("look", { colour, panel }, "look");
    },
    // The thumb keeps its own place, or the arrow keys could not cross a gap between kept moments.
    scrub(generation) {
      this.$refs.play.pause();
      this.scrubbed = generation;
      this.send("scrub", { generation }, "scrub");
    },
    where(event) {
      const box = event.currentTarget.getBoundingClientRect();
      const within = (share) => Math.min(1, Math.max(0, share));
      return [within((event.clientX - box.left) / box.width), within((event.clientY - box.top) / box.height)];
    },
    press(event) {
      const [x, y] = this.where(event);
      if (this.panel === "paint") return this.paint([x, y]);
      this.look(this.colour, "player");
      this.send("point", { x, y });
    },
    drag(event) {
      if (this.panel === "paint" && event.buttons) this.paint(this.where(event));
    },
    async paint(point) {
      (this.stroke ??= []).push(point);
      if (this.isPainting) return;
      this.isPainting = true;
      while (this.stroke.length) {
        await this.send("paint", { points: this.stroke.splice(0, 50), strategy: this.brush, reach: this.reach });
      }
      this.isPainting = false;
    },
    type(event) {
      const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
      if (step) {
        event.preventDefault();
        if (this.panel !== "paint") this.look(this.colour, "player");
        this.send("move", { right: step[0], down: step[1] });
      } else if (event.key === "Enter" && this.panel === "paint" && this.state.player) {
        this.paint(this.state.player.place);
      }
    },
    upload(event) {
      const [file] = event.target.files;
      if (!file) return;
      const reader = new FileReader();
      reader.onload = () => this.send("network", { name: file.name, content: reader.result.split(",")[1] ?? "" });
      reader.readAsDataURL(file.slice(0, this.state.mostBytes + 1));  // enough to be refused
      event.target.value = "";
    },
  },
};
</script>
