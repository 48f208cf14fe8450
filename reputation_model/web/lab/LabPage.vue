<template>
  <main class="lab">
    <lab-welcome class="on-top" :state="state"></lab-welcome>
    <section ref="stage" class="stage">
      <div class="row heading">
        <h1>Generation {{ state.frame.generation }} <small v-if="state.playTo">of {{ state.playTo }}</small></h1>
        <select :value="look.colour" @change="show({ colour: $event.target.value })" aria-label="Colour by">
          <option v-for="each in colourings" :key="each" :value="each">Colour: {{ each }}</option>
        </select>
      </div>
      <population-view :frame="state.frame" :place="state.player?.place" :class="{ painting: panel === 'paint' }"
                       tabindex="0" role="group" aria-label="Lattice: arrow keys choose a player, Enter paints"
                       @pointerdown="press" @pointermove="drag" @pointerleave="brushAt = null" @click="point" @keydown="type"></population-view>
      <colour-ramp v-if="state.frame.scale.length" :colours="state.frame.ramp"
                   :low="state.frame.scale[0]" :high="state.frame.scale[1]"></colour-ramp>
      <colour-key v-else :strategies="strategies" :frame="state.frame"></colour-key>
    </section>

    <lab-controls ref="controls" :state="state" :send="send"></lab-controls>

    <section class="panel">
      <div class="tabs" role="group" aria-label="Panels">
        <button v-for="each in panels" :key="each" :aria-pressed="panel === each.toLowerCase()"
                @click="choose(each.toLowerCase())">{{ each }}</button>
      </div>
      <div :class="['content', { sheet: isSheet }]" tabindex="0" role="group" :aria-label="`Panel: ${panel}`">
        <button v-if="isSheet" class="shut" @click="isSheet = false">Close</button>
        <template v-if="panel === 'curves'">
          <lab-welcome v-if="!state.latest" :state="state"></lab-welcome>
          <curves-panel v-else :state="state"></curves-panel>
          <small v-if="state.settings.unusual" class="unusual">Under More: {{ state.settings.unusual }}</small>
          <context-remark :settings="state.settings" :send="send"></context-remark>
        </template>
        <simplex-panel v-else-if="panel === 'simplex'" :state="state"></simplex-panel>
        <player-card v-else-if="panel === 'player'" :player="state.player" :settings="state.settings"></player-card>
        <rivals-panel v-else-if="panel === 'rivals'" :state="state" :send="send"></rivals-panel>
        <div v-else-if="panel === 'paint'" class="card">
          <h2>Try an invasion</h2>
          <p>Drag on the lattice to give players a strategy. They keep their records.</p>
          <label v-for="each in strategies" :key="each.name" class="choice">
            <input type="radio" name="brush" :checked="each.name === brush" @change="chosen = each.name">
            <i class="swatch" :style="{ background: each.colour }"></i> {{ each.words }}
          </label>
          <label class="speed">Brush size <input type="range" min="0" max="0.25" step="0.01" v-model.number="reach"></label>
          <small>By keyboard: go to the lattice, move with the arrow keys, and press Enter.</small>
        </div>
        <save-panel v-else-if="panel === 'save'" :state="state" :send="send"></save-panel>
        <more-panel v-else :state="state" :send="send"></more-panel>
      </div>
      <div class="row timing">
        <label class="speed">Rewind
          <input type="range" min="0" :max="state.latest" :value="scrubbed ?? state.frame.generation" :disabled="!state.latest"
                 @input="scrub(+$event.target.value)" @blur="scrubbed = null">
        </label>
        <button title="The next generation, one turn at a time. It follows the player that you chose." @click="slowly">Slow motion</button>
      </div>
    </section>

    <ol class="strip" aria-label="Snapshots">
      <li v-for="[generation, image] in state.strip" :key="generation">
        <img v-if="image" :src="image" :alt="`Snapshot at generation ${generation}`" :class="{ crisp: !state.frame.isNetwork }">
        <i v-else></i>
        <span>{{ generation }}</span>
      </li>
    </ol>

    <slow-motion-dialog v-if="isSlow && film" :film="film" @close="isSlow = false" @next="nextSlowly"></slow-motion-dialog>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() {
    return {
      panels: ["Curves", "Simplex", "Player", "Rivals", "Paint", "Save", "More"],
      asked: null,  // a look that the server has not confirmed yet
      isSheet: false,  // on a phone, a tapped player's card, or the brushes, slide over the page
      chosen: "alld", reach: 0.06, brushAt: null, scrubbed: null,
      isSlow: false, film: null,  // the last film stays up while the next is made
    };
  },
  computed: {
    look() { return this.asked ?? this.state.look; },
    panel() { return this.look.panel; },
    strategies() { return this.state.settings.strategies; },
    brush() { return (this.strategies.find((each) => each.name === this.chosen) ?? this.strategies[0]).name; },
    colourings() {
      const isPrivate = this.state.settings.values.records === "private";
      return ["strategy", "reputation", "payoff", ...(isPrivate ? ["disagreement"] : [])];
    },
  },
  watch: {
    "state.error"(error) { if (error) this.isSlow = false; },  // which the dialog would cover
    "state.latest"() { this.scrubbed = null; },
    "state.film"(film) { if (film) this.film = Object.freeze(film); },
  },
  methods: {
    async show(part) {
      const look = (this.asked = Object.freeze({ colour: this.look.colour, panel: this.panel, ...part }));
      await this.send("look", look, "look");
      if (this.asked === look) this.asked = null;
    },
    choose(panel) {
      this.isSheet = panel === "paint";
      if (this.isSheet) this.$refs.stage.scrollIntoView({ block: "nearest" });
      this.show({ panel });
    },
    // The thumb keeps its own place, or the arrow keys could not cross a gap between kept moments.
    scrub(generation) {
      this.$refs.controls.pause();
      this.scrubbed = generation;
      this.send("scrub", { generation }, "scrub");
    },
    slowly() {
      this.$refs.controls.pause();
      Object.assign(this, { isSlow: true, film: null });
      this.send("slow_motion");
    },
    async nextSlowly() {
      if (!(await this.send("step")).failed) this.send("slow_motion");
    },
    where(event) {
      const box = event.currentTarget.getBoundingClientRect();
      const within = (share) => Math.min(1, Math.max(0, share));
      return [within((event.clientX - box.left) / box.width), within((event.clientY - box.top) / box.height)];
    },
    // A click, not a press: a finger that scrolls the page chooses nobody.
    point(event) {
      if (this.panel === "paint") return;
      const [x, y] = this.where(event);
      this.isSheet = true;
      this.show({ panel: "player" });
      this.send("point", { x, y });
    },
    press(event) {
      this.brushAt = event.buttons && this.panel === "paint" ? this.where(event) : null;
      if (this.brushAt) this.paint(this.brushAt);
    },
    // A fast hand moves far between two events.
    drag(event) {
      if (!event.buttons || !this.brushAt || this.panel !== "paint") return this.press(event);
      const [x, y] = this.brushAt, to = (this.brushAt = this.where(event));
      const right = to[0] - x, down = to[1] - y;
      const steps = Math.ceil(Math.hypot(right, down) / Math.max(this.reach / 2, 0.004));
      const between = Array.from({ length: steps }, (_, n) => [x + (right * n) / steps, y + (down * n) / steps]);
      this.paint(...between.slice(1), to);
    },
    async paint(...points) {
      (this.stroke ??= []).push(...points);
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
        if (!["paint", "player"].includes(this.panel)) this.show({ panel: "player" });
        this.send("move", { right: step[0], down: step[1] });
      } else if (event.key === "Enter" && this.panel === "paint" && this.state.player) {
        this.paint(this.state.player.place);
      }
    },
  },
};
</script>
