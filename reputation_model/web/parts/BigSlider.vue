<!-- The slider for b or for H0. That for H0 marks the places where behaviour changes. -->
<template>
  <div class="slider">
    <label :for="name"><span>{{ title }}</span><output :for="name">{{ shown }}</output></label>
    <input :id="name" type="range" min="0" :max="isBenefit ? most : 1" :step="isBenefit ? 0.1 : 0.01"
           :value="shown" :aria-label="title" @input="move($event.target.value)">
    <div v-if="!isBenefit" class="ticks" aria-hidden="true" title="Behaviour changes only at these marks">
      <i v-for="edge in settings.edges" :key="edge" :style="{ left: edge * 100 + '%' }"></i>
    </div>
    <small>{{ isBenefit ? `What a gift is worth. It costs ${settings.values.cost}.` : settings.meaning }}</small>
  </div>
</template>

<script>
module.exports = {
  props: ["name", "settings", "send"],
  data() { return { dragged: null, most: 12 }; },
  computed: {
    isBenefit() { return this.name === "benefit"; },
    title() { return this.isBenefit ? "Benefit b" : "Intolerance H0"; },
    shown() { return this.dragged ?? this.settings.values[this.name]; },
  },
  watch: {
    shown: { immediate: true, handler(value) { this.most = Math.max(this.most, Math.ceil(value)); } },
  },
  methods: {
    async move(value) {
      this.dragged = value;
      await this.send("set", { values: { [this.name]: value } }, this.name);
      if (this.dragged === value) this.dragged = null;
    },
  },
};
</script>
