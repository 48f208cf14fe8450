<template>
  <div class="slider learn-slider">
    <label for="learn-slider"><span>{{ slider.label }}</span><output for="learn-slider">{{ slider.texts[place] }}</output></label>
    <input id="learn-slider" type="range" min="0" :max="slider.texts.length - 1" :value="place" :aria-label="slider.label"
           :aria-valuetext="slider.texts[place]" @input="move(+$event.target.value)">
    <small>{{ slider.meaning }}</small>
  </div>
</template>

<script>
module.exports = {
  props: ["slider", "send"],
  emits: ["moved"],
  data() { return { dragged: null }; },
  computed: { place() { return this.dragged ?? this.slider.place; } },
  methods: {
    async move(place) {
      this.$emit("moved");
      this.dragged = place;
      await this.send("slide", { place }, "slide");
      if (this.dragged === place) this.dragged = null;
    },
  },
};
</script>
