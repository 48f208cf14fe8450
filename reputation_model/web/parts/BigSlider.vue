<!-- The slider for b or for H0. That for H0 marks the places where behaviour changes.
     A `control` of app.py gives it another range and label. -->
<template>
  <div class="slider">
    <label :for="name"><span>{{ title }}</span><output :for="name">{{ shown }}</output></label>
    <input :id="name" type="range" :min="range.low" :max="range.high" :step="range.step"
           :value="shown" :aria-label="title" @input="move($event.target.value)">
    <div v-if="!isBenefit" class="ticks" aria-hidden="true" title="Behaviour changes only at these marks">
      <i v-for="place in marks" :key="place" :style="{ left: place * 100 + '%' }"></i>
    </div>
    <small>{{ isBenefit ? `What a gift is worth. It costs ${settings.values.cost}.` : settings.idle?.intolerance ?? settings.meaning }}</small>
  </div>
</template>

<script>
module.exports = {
  props: ["name", "settings", "send", "control"],
  data() { return { dragged: null, most: 12 }; },
  computed: {
    isBenefit() { return this.name === "benefit"; },
    title() { return this.control?.label ?? (this.isBenefit ? "Benefit b" : "Intolerance H0"); },
    range() { return this.control ?? { low: 0, ...(this.isBenefit ? { high: this.most, step: 0.1 } : { high: 1, step: 0.01 }) }; },
    marks() {
      const { low, high } = this.range;
      return this.settings.edges.map((edge) => (edge - low) / (high - low)).filter((place) => place >= 0 && place <= 1);
    },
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
