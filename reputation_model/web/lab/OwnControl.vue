<!-- One of the `model_params` of app.py. -->
<template>
  <small-slider v-if="control.kind === 'slider'" :name="control.name" :label="control.label" :value="value" :send="send"
                :low="control.low" :high="control.high" :step="control.step" :live="control.live"></small-slider>
  <label v-else-if="control.kind === 'checkbox'" class="switch">{{ control.label }}
    <input type="checkbox" role="switch" :checked="value === 'true'"
           @click.prevent="send('set', { values: { [control.name]: String(value !== 'true') } })">
  </label>
  <div v-else class="row">
    <label :for="control.name">{{ control.label }}</label>
    <value-field :name="control.name" :value="value" :options="control.options" :send="send"></value-field>
  </div>
</template>

<script>
module.exports = { props: ["control", "value", "send"] };
</script>
