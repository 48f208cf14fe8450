<template>
  <div class="card save" v-if="state.code">
    <p v-if="state.lacks" class="caveat">A link cannot hold this run, with {{ state.lacks }}. To pass it on, save it as a file.</p>
    <label v-else>A link to this run, as it is now
      <textarea readonly rows="2" :value="$shell.address('', state.query)" @focus="$event.target.select()"></textarea></label>
    <div class="row">
      <button :class="{ primary: state.lacks }" @click="send('download', { kind: 'run' })">Save the run</button>
      <file-button :most-bytes="state.mostBytes.run" @file="send('open', $event)">Open a run</file-button>
    </div>
    <div class="row">
      <button v-for="kind in ['csv', 'png', 'gif']" :key="kind" :disabled="kind === 'gif' && !!state.job"
              @click="send('download', { kind })">{{ kind.toUpperCase() }}</button>
    </div>
    <p v-if="state.frame.generation < state.latest" class="caveat">The CSV, the GIF and the code go on to generation {{ state.latest }}.</p>
    <label>The Python <textarea readonly rows="6" :value="state.code.python" @focus="$event.target.select()"></textarea></label>
    <label>The command <textarea readonly rows="2" :value="state.code.command" @focus="$event.target.select()"></textarea></label>
    <small v-if="state.code.caveat">{{ state.code.caveat }}</small>
  </div>
</template>

<script>
module.exports = { props: ["state", "send"] };
</script>
