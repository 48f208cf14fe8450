<!-- The lattice or network. On a canvas, since an <img> would keep every frame in its cache. -->
<template>
  <div class="population">
    <canvas ref="canvas" role="img" :aria-label="description" :class="{ crisp: !frame.isNetwork }"></canvas>
    <i v-if="place" class="pointer" :style="{ left: place[0] * 100 + '%', top: place[1] * 100 + '%' }"></i>
    <small v-if="frame.note" class="note">{{ frame.note }}</small>
  </div>
</template>

<script>
module.exports = {
  props: ["frame", "place"],
  computed: {
    description() {
      const known = { allc: "always give", alld: "never give", disc: "give if deserved" };
      const shares = Object.entries(this.frame.percents ?? {});
      return `The players: ${shares.map(([name, share]) => `${share} ${known[name] ?? `play ${name}`}`).join(", ")}`;
    },
  },
  mounted() { this.draw(this.frame.image); },
  watch: { "frame.image"(image) { this.draw(image); } },
  methods: {
    async draw(image) {
      const bytes = Uint8Array.from(atob(image.split(",")[1]), (letter) => letter.charCodeAt(0));
      const bitmap = await createImageBitmap(new Blob([bytes]));
      const canvas = this.$refs.canvas;
      if (canvas && image === this.frame.image) {
        if (canvas.width !== bitmap.width) canvas.width = canvas.height = bitmap.width;
        canvas.getContext("2d").drawImage(bitmap, 0, 0);
      }
      bitmap.close();
    },
  },
};
</script>
