<!-- Play, Step, Reset and speed. Playing is a loop here that asks for one frame after another. -->
<template>
  <div class="transport">
    <div class="row">
      <button class="primary" @click="isPlaying ? pause() : play()">{{ isPlaying ? "Pause" : "Play" }}</button>
      <button @click="pause(); send('step')">Step</button>
      <button @click="pause(); send('reset')">Reset</button>
    </div>
    <label class="speed">
      Speed
      <input type="range" min="0" :max="speeds.length - 1" v-model.number="speed" aria-label="Speed"
             :aria-valuetext="speedWords">
      <span>{{ speedWords }}</span>
    </label>
  </div>
</template>

<script>
module.exports = {
  props: { send: Function, autoplay: Boolean },
  data() {
    return { isPlaying: false, speeds: [1, 2, 5, 10, 30, Infinity], speed: this.autoplay ? 5 : 0 };
  },
  computed: {
    perSecond() { return this.speeds[this.speed]; },
    speedWords() { return this.perSecond === Infinity ? "fastest" : `${this.perSecond} a second`; },
  },
  mounted() { if (this.autoplay) this.play(); },
  unmounted() { this.pause(); },
  methods: {
    pause() {
      this.isPlaying = false;
      this.loop = null;
    },
    async play() {
      const loop = (this.loop = Symbol());
      this.isPlaying = true;
      while (this.loop === loop) {
        const began = performance.now();
        const outcome = await this.send("step", { generations: this.perSecond === Infinity ? 100 : 1 });
        if (outcome.finished || outcome.failed) this.pause();
        const rest = 1000 / Math.min(this.perSecond, 40) - (performance.now() - began);
        if (rest > 0) await new Promise((resolve) => setTimeout(resolve, rest));
      }
    },
  },
};
</script>
