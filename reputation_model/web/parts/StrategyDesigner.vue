<!-- A discriminator of one's own: four good/bad switches and a threshold.
     `v-model` is { rule: "GBBG", intolerance: 0.5 }; `actions` is `state.settings.actions`. -->
<template>
  <div class="designer">
    <label v-for="(words, action, index) in actions" :key="action" class="switch">
      <span>{{ words }}</span>
      <b :class="isGood(index) ? 'good' : 'bad'" aria-hidden="true">{{ isGood(index) ? "good" : "bad" }}</b>
      <input type="checkbox" role="switch" :aria-label="`Good: ${words.toLowerCase()}`" :checked="isGood(index)" @change="flip(index)">
    </label>
    <div class="slider">
      <label><span>Gives if the score is above</span><b>{{ modelValue.intolerance }}</b></label>
      <input type="range" min="0" max="1" step="0.05" aria-label="Threshold" :value="modelValue.intolerance"
             @input="change({ intolerance: +$event.target.value })">
    </div>
  </div>
</template>

<script>
module.exports = {
  props: { modelValue: Object, actions: Object },
  emits: ["update:modelValue"],
  methods: {
    isGood(index) { return this.modelValue.rule[index] === "G"; },
    flip(index) {
      const letters = [...this.modelValue.rule];
      letters[index] = this.isGood(index) ? "B" : "G";
      this.change({ rule: letters.join("") });
    },
    change(part) { this.$emit("update:modelValue", { ...this.modelValue, ...part }); },
  },
};
</script>
