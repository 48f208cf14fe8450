<!-- Play, Step, rewind and speed, over the moments 0 to `end`. The event `go` asks for one.
     `seconds` is how long a moment lasts at the normal speed. `names` replace the numbers of the moments. -->
<template>
  <div class="timeline" role="group" aria-label="Playback">
    <button class="primary" @click="isPlaying ? pause() : play()">{{ isPlaying ? "Pause" : at === end ? "Replay" : "Play" }}</button>
    <button aria-label="Step back" title="Step back" :aria-disabled="at === 0" @click="seek(at - 1)">‹</button>
    <button :aria-disabled="at === end" @click="seek(at + 1)">Step</button>
    <label class="timeline-rewind"><span>Rewind</span>
      <input type="range" min="0" :max="end" :value="at" aria-label="Rewind"
             :aria-valuetext="`${unit} ${names?.[at] ?? at} of ${names?.[end] ?? end}`" @input="seek(+$event.target.value)">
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
  props: { at: Number, end: Number, seconds: Number, unit: String, names: Array },
  emits: ["go"],
  data() { return { isPlaying: false, pace: 1, paces: { Slow: 3, Normal: 1, Fast: 0.25 } }; },
  unmounted() { this.pause(); },
  methods: {
    pause() {
      this.isPlaying = false;
      clearTimeout(this.timer);
    },
    seek(moment) {
      this.pause();
      if (moment >= 0 && moment <= this.end) this.$emit("go", moment);
    },
    play() {
      const moment = this.at === this.end ? 0 : this.at + 1;
      this.pause();
      this.isPlaying = moment < this.end;
      if (this.isPlaying) this.timer = setTimeout(this.play, 1000 * this.seconds * this.pace);
      this.$emit("go", moment);
    },
  },
};
</script>
