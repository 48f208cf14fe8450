<template>
  <main class="learn">
    <h1 ref="title" tabindex="-1">{{ state.steps[place].title }}</h1>
    <p v-if="state.caveat" class="caveat">{{ state.caveat }}</p>
    <component :is="state.steps[place].view" :key="state.topic" :step="state.step" :state="state" :send="send"
               @open="open" @next="open(state.steps[place + 1].topic)"></component>
    <nav class="learn-steps" aria-label="Steps">
      <button :disabled="place === 0" @click="open(state.steps[place - 1].topic)">Back</button>
      <ol>
        <li v-for="(each, n) in state.steps" :key="each.topic">
          <button :aria-current="n === place ? 'step' : null" :title="each.title"
                  :aria-label="`${n + 1}: ${each.title}`" @click="open(each.topic)">{{ n + 1 }}</button>
        </li>
      </ol>
      <select :value="state.topic" aria-label="Go to step" @change="open($event.target.value)">
        <option v-for="(each, n) in state.steps" :key="each.topic" :value="each.topic">{{ n + 1 }}. {{ each.title }}</option>
      </select>
      <button v-if="place < state.steps.length - 1" :class="{ primary: state.step.result }"
              @click="open(state.steps[place + 1].topic)">Next</button>
      <a v-else class="button primary" :href="$shell.link('', 'benefit=4&seed=1')">Lab</a>
    </nav>
  </main>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  computed: { place() { return this.state.steps.findIndex((each) => each.topic === this.state.topic); } },
  watch: {
    "state.topic"() {
      scrollTo(0, 0);
      if (document.activeElement.tagName !== "SELECT") this.$refs.title.focus();
    },
  },
  methods: {
    open(topic) { return this.send("open", { topic }, "open"); },
  },
};
</script>
