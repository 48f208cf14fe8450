<!-- Play, Step, rewind and speed, over the moments 0 to `end`. `go(moment)` shows one, and may take
     a while. `seconds` is how long a moment lasts at the normal speed. -->
<template>
  <div class="timeline" role="group" aria-label="Playback">
    <button class="primary" @click="isPlaying ? pause() : play()">{{ isPlaying ? "Pause" : at === end ? "Replay" : "Play" }}</button>
    <button aria-label="Step back" title="Step back" :aria-disabled="at === 0" @click="seek(at - 1)">‹</button>
    <button :aria-disabled="at === end" @click="seek(at + 1)">Step</button>
    <label class="timeline-rewind"><span>Rewind</span>
      <input type="range" min="0" :max="end" :value="dragged ?? at" aria-label="Rewind"
             :aria-valuetext="`${unit} ${at} of ${end}`" @input="seek(+$event.target.value)">
    </label>
    <label><span>Speed</span>
      <select v-model="pace" aria-label="Speed">
        <option v-for="(factor, name) in paces" :key="name" :value="factor">{{ name }}</option>
      </select>
    </label>
  </div>
</template>

<script>
module.exports = {
  props: { at: Number, end: Number, seconds: Number, unit: String, go: Function },
  data() { return { isPlaying: false, dragged: null, pace: 1, paces: { Slow: 3, Normal: 1, Fast: 0.25 } }; },
  unmounted() { this.pause(); },
  methods: {
    pause() {
      this.isPlaying = false;
      this.loop = null;
    },
    async seek(moment) {
      this.pause();
      if (moment < 0 || moment > this.end) return;
      this.dragged = moment;
      await this.go(moment);
      if (this.dragged === moment) this.dragged = null;
    },
    async play() {
      const loop = (this.loop = Symbol());
      this.isPlaying = true;
      let next = this.at === this.end ? 0 : this.at + 1;
      while (this.loop === loop) {
        const began = performance.now();
        const outcome = await this.go(next);
        if (this.loop === loop && (outcome?.failed || next === this.end)) return this.pause();
        await new Promise((resolve) => setTimeout(resolve, 1000 * this.seconds * this.pace - (performance.now() - began)));
        next = Math.min(this.at + 1, this.end);
      }
    },
  },
};
</script>
