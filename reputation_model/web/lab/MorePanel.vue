<!-- The settings that have no place elsewhere in the Lab, and the visitor's own network. -->
<template>
  <more-settings :fields="fields" :settings="state.settings" :send="send" is-running>
    <div class="upload">
      <h2>Your own network</h2>
      <p v-if="state.network" role="status">{{ state.network }}</p>
      <small>An edge list, a matrix, GraphML, GML, GEXF, Pajek or Matrix Market, gzipped or not. <em>Starts a new run.</em></small>
      <file-button :most-bytes="state.mostBytes.network" @file="choose">Choose a network file</file-button>
      <form v-if="file" class="row" @submit.prevent="read">
        <span>Players are in columns</span>
        <input v-for="(title, place) in ['First', 'Second']" :key="place" type="text" maxlength="80" v-model.trim="columns[place]"
               :aria-label="`${title} column of players`" placeholder="name or no." title="A header, or a number from 1">
        <button>Read again</button>
      </form>
    </div>
    <p class="onward">These settings in <a :href="$shell.link('compare', state.carry)">Compare</a> or on a
      <a :href="$shell.link('phase-map', state.carry)">phase map</a><template v-if="state.network">, without your network</template></p>
  </more-settings>
</template>

<script>
const upload = { file: null, columns: ["", ""] };  // outlasts a visit to another panel

module.exports = {
  props: ["state", "send"],
  data() { return upload; },
  computed: {
    fields() {
      const elsewhere = ["strategies", "shares", "context", "records", "witnessing", ...this.state.controls.map((each) => each.name)];
      return this.state.words.fields.filter((field) => !elsewhere.includes(field.name));
    },
  },
  methods: {
    choose(file) {
      Object.assign(this, { file: Object.freeze(file), columns: ["", ""] });
      this.read();
    },
    read() { this.send("network", { ...this.file, columns: this.columns.some(Boolean) ? [...this.columns] : null }); },
  },
};
</script>
