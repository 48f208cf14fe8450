<!-- A film of film.py: the stage, the sums of the scene, and the controls. It opens at the scene
     `start`. With `hasNext`, its last scene offers the next generation, beside the slot. -->
<template>
  <div class="slow">
    <slow-stage :scene="scene" :strategies="film.strategies" :moment="at"></slow-stage>
    <div class="slow-notes" aria-live="polite" tabindex="0" role="group" aria-label="What happens">
      <small>Generation {{ film.generation }}{{ chapter }}</small>
      <h2>{{ scene.title }}</h2>
      <p v-for="line in scene.lines" :key="line" class="slow-line">{{ line }}</p>
      <p>{{ scene.reason }}</p>
      <template v-if="scene.kind === 'donation'">
        <div v-if="scene.scored">
          <record-cards :marks="scene.scored.marks" :terms="scene.scored.terms"></record-cards>
          <score-sum :scored="scene.scored"></score-sum>
        </div>
        <small v-if="scene.conduct">{{ scene.conduct }}</small>
        <p v-for="caveat in scene.caveats" :key="caveat" class="caveat">{{ caveat }}</p>
        <p class="slow-sums">
          <span v-for="sum in scene.sums" :key="sum"><gold-coin></gold-coin> {{ sum }}</span>
          <span v-if="!scene.sums.length">No coins move.</span>
        </p>
        <p>{{ scene.entry }}
          <b :class="scene.mark.good ? 'good' : 'bad'">{{ scene.mark.words.toLowerCase() }}{{ scene.mark.note && ` (${scene.mark.note})` }}, {{ scene.mark.good ? "good ✓" : "bad ✗" }}</b></p>
      </template>
      <template v-else-if="scene.kind === 'imitation'">
        <div class="score-sum good">
          <template v-if="scene.chance !== null">
            <p>Chance to {{ scene.chanceOf }}: <b class="score-sum-verdict">{{ scene.percent }}</b></p>
            <div class="score-sum-bar" aria-hidden="true"><i :style="{ width: 100 * scene.chance + '%' }"></i></div>
          </template>
          <small v-if="scene.explanation">{{ scene.explanation }}<br>{{ scene.sum }}</small>
        </div>
        <p><b>{{ scene.outcome }}</b></p>
      </template>
      <ul v-else-if="scene.kind === 'opening'" class="slow-key">
        <li v-for="each in onStage" :key="each.name">
          <little-player :kind="each.name" :colour="each.colour"></little-player>
          <span>{{ each.words }}</span>
        </li>
      </ul>
    </div>
    <div class="row slow-buttons">
      <button v-if="onward" ref="onward" class="primary" @click="following ? jump(at + 1) : $emit('next')">{{ onward }}</button>
      <button v-if="following?.kind === 'donation' && at && firstImitation > 0" @click="jump(firstImitation)">Skip to copying</button>
      <slot v-if="!following"></slot>
    </div>
    <time-line ref="timeline" :at="at" :end="film.scenes.length - 1" :seconds="2.5" unit="Scene" @go="go"></time-line>
  </div>
</template>

<script>
module.exports = {
  props: { film: Object, start: Number, hasNext: Boolean },
  emits: ["moved", "next"],
  data() { return { wanted: this.start ?? 0 }; },
  computed: {
    at() { return Math.min(this.wanted, this.film.scenes.length - 1); },
    scene() { return this.film.scenes[this.at]; },
    following() { return this.film.scenes[this.at + 1]; },
    onward() {
      const kind = this.following?.kind, isFirst = kind !== this.scene.kind;
      if (kind === "donation") return isFirst ? "See the first turn" : "Next turn";
      if (kind === "imitation") return isFirst ? "Who copies whom?" : "Next player";
      return kind ? "See who switches" : this.hasNext && "Next generation";
    },
    firstImitation() { return this.film.scenes.findIndex((each) => each.kind === "imitation"); },
    chapter() {
      const name = { donation: "turn", imitation: "copying" }[this.scene.kind];
      const alike = this.film.scenes.filter((each) => each.kind === this.scene.kind);
      return name ? ` · ${name} ${alike.indexOf(this.scene) + 1} of ${alike.length}` : "";
    },
    onStage() {
      const seen = new Set(this.film.scenes.flatMap((scene) => scene.cast.map((each) => each.strategy)));
      return this.film.strategies.filter((_, place) => seen.has(place)).slice(0, 9);
    },
  },
  watch: { "film.generation"() { this.go(0); } },
  methods: {
    go(scene) { this.$emit("moved", (this.wanted = scene)); },
    jump(scene) {
      this.$refs.timeline.seek(scene);
      this.$refs.onward?.focus({ preventScroll: true });  // the Skip button goes away when it is pressed
    },
  },
};
</script>
