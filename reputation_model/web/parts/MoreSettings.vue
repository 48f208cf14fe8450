<template>
  <div class="fields">
    <div v-for="field in fields" :key="field.name" class="field">
      <label :for="field.name">{{ field.title }}</label>
      <value-field :name="field.name" :value="settings.values[field.name]" :options="field.options"
                   :send="send"></value-field>
      <small>{{ field.help }}
        <i v-if="settings.idle[field.name]">{{ settings.idle[field.name] }}</i> <em v-if="isRunning && !field.live">Starts a new run.</em></small>
    </div>
    <slot></slot>
  </div>
</template>

<script>
module.exports = { props: { fields: Array, settings: Object, send: Function, isRunning: Boolean } };
</script>
