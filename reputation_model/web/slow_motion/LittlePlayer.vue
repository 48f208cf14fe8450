<!-- A player as a character. Each of the three basic strategies has a look as well as a colour.
     `mood` is "glad", "sad" or "stern". -->
<template>
  <svg :class="['little', mood]" viewBox="0 0 100 110" aria-hidden="true">
    <ellipse cx="50" cy="105" rx="30" ry="4" fill="#1b243022"></ellipse>
    <g class="little-body" stroke="#1b2430" stroke-width="3" stroke-linecap="round" stroke-linejoin="round" fill="none">
      <path d="M38 90v13h-7M62 90v13h7"></path>
      <path :d="mood === 'glad' ? 'M16 62L4 46M84 62l12-16' : 'M16 62L6 78M84 62l10 16'"></path>
      <path v-if="kind === 'allc'" d="M50 21c-16-9-9-22 0-14c9-8 16 5 0 14z" fill="#e5484d" stroke-width="2.5"></path>
      <path class="little-skin" d="M14 60C14 32 28 20 50 20s36 12 36 40c0 24-12 33-36 33S14 84 14 60z" :style="{ fill: colour }"></path>
      <path v-if="kind === 'you'" d="M25 30c2-22 44-24 50 0zM72 30h19" fill="#fff"></path>
      <path v-if="kind === 'alld'" d="M16 47h68M25 47c0 18 21 18 21 0zM54 47c0 18 21 18 21 0z" fill="#1b2430"></path>
      <template v-else>
        <g fill="#fff" :stroke-width="kind === 'disc' ? 3.5 : 2">
          <circle v-for="x in [36, 64]" :key="x" :cx="x" cy="51" :r="kind === 'disc' ? 11.5 : 8.5"></circle>
        </g>
        <path v-if="kind === 'disc'" d="M47 50h6M24 49l-8-3M76 49l8-3"></path>
        <g class="little-eyes" fill="#1b2430" stroke="none" :style="{ translate: `${3 * (gaze ?? 0)}px 0` }">
          <circle v-for="x in [36, 64]" :key="x" :cx="x" :cy="mood === 'sad' ? 54 : 51" r="4"></circle>
        </g>
      </template>
      <path :d="mouth" :fill="mood === 'glad' ? '#fff' : 'none'" :stroke="kind === 'disc' && mood !== 'glad' ? '#fff' : null"></path>
    </g>
  </svg>
</template>

<script>
module.exports = {
  props: { kind: String, colour: String, mood: String, gaze: Number },
  computed: {
    mouth() {
      const moods = { glad: "M37 69h26c-2 17-24 17-26 0z", sad: "M40 79q10-11 20 0", stern: "M40 75h20" };
      return moods[this.mood] ?? (this.kind === "alld" ? "M41 75q12 4 20-5" : "M40 72q10 9 20 0");
    },
  },
};
</script>
