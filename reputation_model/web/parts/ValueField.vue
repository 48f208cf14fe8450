<!-- One parameter, typed or chosen. A refused value gives way to the one that still holds. -->
<template>
  <select v-if="options && options.length" :id="name" :value="shown" @change="set($event.target.value)">
    <option v-for="option in new Set([...options, value])" :key="option">{{ option }}</option>
  </select>
  <input v-else :id="name" type="text" :value="shown" maxlength="400" spellcheck="false" autocomplete="off"
         @input="typed = $event.target.value" @change="set($event.target.value)">
</template>

<script>
module.exports = {
  props: ["name", "value", "options", "send"],
  data() { return { typed: null }; },
  computed: { shown() { return this.typed ?? this.value; } },
  methods: {
    async set(text) {
      this.typed = text;
      await this.send("set", { values: { [this.name]: text } });
      if (this.typed === text) this.typed = null;
    },
  },
};
</script>
