<!-- `context`, `records` and `witnessing`, as sentences. -->
<template>
  <div class="judging">
    <label title="What a rule looks at in the player who was given to, or refused">Judge recipient by
      <select :value="settings.values.context" @change="set($event, { context: $event.target.value })">
        <option v-for="(text, value) in choices.context" :key="value" :value="value">{{ text }}</option>
      </select>
    </label>
    <label title="Shared: all read the same record of a player. Private: each neighbour keeps its own. Starts a new run.">Records are
      <select :value="settings.values.records" @change="set($event, { records: $event.target.value, witnessing: 1 })">
        <option v-for="(text, value) in choices.records" :key="value" :value="value">{{ text }}</option>
      </select>
    </label>
    <small-slider v-if="settings.values.records === 'private'" name="witnessing" label="Bystanders see" :low="0" :high="1" :step="0.05"
                  :value="settings.values.witnessing" :send="send" live is-share></small-slider>
  </div>
</template>

<script>
module.exports = {
  props: ["settings", "choices", "send"],
  methods: {
    async set({ target }, values) {
      await this.send("set", { values });
      target.value = this.settings.values[Object.keys(values)[0]];  // if it was refused
    },
  },
};
</script>
