<!-- The parameters under their headings, but for those that the page shows `elsewhere`.
     The slot `first` stands before them, and the default slot after. -->
<template>
  <div class="fields">
    <slot name="first"></slot>
    <template v-for="(field, place) in shown" :key="field.name">
      <h2 v-if="field.heading !== shown[place - 1]?.heading" class="whole-row">{{ field.heading }}</h2>
      <div class="field">
        <label :for="field.name">{{ field.title }}</label>
        <value-field :name="field.name" :value="settings.values[field.name]" :options="field.options" :send="send"></value-field>
        <small>{{ field.help }}
          <i v-if="settings.idle[field.name]">{{ settings.idle[field.name] }}</i> <em v-if="isRunning && !field.live">Starts a new run.</em></small>
      </div>
    </template>
    <slot></slot>
  </div>
</template>

<script>
module.exports = {
  props: { fields: Array, elsewhere: Array, settings: Object, send: Function, isRunning: Boolean },
  computed: { shown() { return this.fields.filter((field) => !this.elsewhere?.includes(field.name)); } },
};
</script>
