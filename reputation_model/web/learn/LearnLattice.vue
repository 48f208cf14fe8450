<!-- A world's lattice at one frame. -->
<template>
  <canvas class="lattice crisp" role="img" :width="world.size" :height="world.size"></canvas>
</template>

<script>
module.exports = {
  props: ["world", "at"],
  mounted() { this.draw(); },
  updated() { this.draw(); },
  methods: {
    draw() {
      const { size, colours, lattices } = this.world, image = new ImageData(size, size);
      const palette = colours.map((colour) => [...colour.match(/\w\w/g).map((hex) => parseInt(hex, 16)), 255]);
      lattices.subarray(this.at * size ** 2, (this.at + 1) * size ** 2).forEach((shade, n) => image.data.set(palette[shade], 4 * n));
      this.$el.getContext("2d").putImageData(image, 0, 0);
    },
  },
};
</script>
