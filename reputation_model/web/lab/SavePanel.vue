<template>
  <div class="card" v-if="state.code">
    <div class="row">
      <button v-for="kind in ['csv', 'png', 'gif']" :key="kind" :disabled="kind === 'gif' && !!state.job"
              @click="send('download', { kind })">{{ kind === "gif" && state.job ? "Making…" : kind.toUpperCase() }}</button>
    </div>
    <p v-if="state.code.caveat" class="caveat">{{ state.code.caveat }}</p>
    <label>A link to this run <textarea readonly rows="2" :value="address" @focus="$event.target.select()"></textarea></label>
    <label>The command <textarea readonly rows="2" :value="state.code.command" @focus="$event.target.select()"></textarea></label>
    <label>The Python <textarea readonly rows="6" :value="state.code.python" @focus="$event.target.select()"></textarea></label>
  </div>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  computed: { address() { return `${location.origin}/?${this.state.query}`; } },
};
</script>
