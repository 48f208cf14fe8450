<!-- A slider of sliders.py. It shows where it was moved to at once, before the new content has come. -->
<template>
  <div class="slider learn-slider">
    <label :for="id"><span>{{ slider.label }}</span><output :for="id">{{ slider.texts[place] }}</output></label>
    <input :id="id" type="range" min="0" :max="slider.texts.length - 1" :value="place" :aria-label="slider.label"
           :aria-valuetext="slider.texts[place]" @input="$emit('move', (place = +$event.target.value))">
    <small>{{ slider.meaning }}</small>
  </div>
</template>

<script>
module.exports = {
  props: ["slider"],
  emits: ["move"],
  data() { return { place: this.slider.place, id: `learn-${this.slider.name}` }; },
  watch: { "slider.place"(place) { this.place = place; } },
};
</script>
