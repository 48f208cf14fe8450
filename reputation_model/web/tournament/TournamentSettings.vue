<!-- The named worlds, or in their place every setting of the round. -->
<template>
  <div v-if="showsAll" class="white-card settings">
    <small-slider name="benefit" label="Benefit b" :low="1" :high="12" :step="0.5" :value="room.settings.benefit" :send="send"></small-slider>
    <label>Judge recipient by
      <select :value="room.settings.context" @change="send('set', { values: { context: $event.target.value } })">
        <option v-for="(text, value) in state.contexts" :key="value" :value="value">{{ text }}</option>
      </select>
    </label>
    <small-slider name="seeds" label="Matches to rank" :low="10" :high="100" :step="10" :value="room.settings.seeds" :send="send"></small-slider>
    <small-slider v-for="(text, name) in state.errors" :key="name" :name="name" :label="text" :low="0" :high="0.2" :step="0.01"
                  :value="room.settings[name]" :send="send" is-share></small-slider>
  </div>
  <div v-else class="worlds" role="group" aria-label="World">
    <button v-for="world in state.worlds" :key="world.name" :aria-pressed="world.name === room.world" @click="send('set', { values: world.settings })">
      <b>{{ world.name }}</b> {{ world.description }}
    </button>
  </div>
</template>

<script>
module.exports = {
  props: ["state", "send", "showsAll"],
  computed: { room() { return this.state.room; } },
};
</script>
