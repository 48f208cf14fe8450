<!-- One value on one line. One that starts a new run (not `live`) is sent when it is let go. -->
<template>
  <div class="small-slider">
    <label :for="name">{{ label }}</label>
    <input :id="name" type="range" :min="low" :max="high" :step="step" :value="shown"
           @input="dragged = $event.target.value; live && set()" @change="live || set()">
    <output :for="name">{{ isShare ? `${+(100 * shown).toPrecision(6)}%` : shown }}</output>
  </div>
</template>

<script>
module.exports = {
  props: { name: String, label: String, value: String, low: Number, high: Number, step: Number, live: Boolean, isShare: Boolean, send: Function },
  data() { return { dragged: null }; },
  computed: { shown() { return this.dragged ?? this.value; } },
  methods: {
    async set() {
      const value = this.dragged ?? this.value;
      await this.send("set", { values: { [this.name]: value } }, this.name);
      if (this.dragged === value) this.dragged = null;
    },
  },
};
</script>
