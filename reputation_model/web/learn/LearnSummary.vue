<template>
  <div class="summary">
    <ul class="summary-cards">
      <li v-for="card in content.cards" :key="card.topic">
        <button :title="`Back to: ${card.title}`" @click="page.open(card.topic)">
          <span class="summary-worlds">
            <span v-for="(world, n) in content.worlds.filter((each) => each.topic === card.topic)" :key="n">
              <learn-lattice :world="world" :at="0" :aria-label="`${world.title} ${world.frames[0].cooperation} cooperation.`"></learn-lattice>
              <small aria-hidden="true"><gold-coin></gold-coin> {{ world.frames[0].cooperation }}</small>
            </span>
          </span>
          <small class="summary-when">at generation {{ card.generation }}</small>
          <span>{{ card.text }}</span>
          <b v-if="wasRight(card)" class="summary-tick" role="img" aria-label="You predicted it">✓</b>
        </button>
      </li>
    </ul>
    <p class="summary-tally">
      <small><gold-coin></gold-coin> Cooperation: turns that end in a gift.
        <template v-if="!page.state.isFile">The Lab calls a blue player a discriminator.</template></small>
      <b><learn-tally :notes="page.steps.flatMap((step) => page.notesOf(step.topic))"></learn-tally></b>
    </p>
    <div class="summary-ways">
      <button @click="page.show('results')">My results <small>Save or print, to hand in</small></button>
      <button v-if="page.state.isFile" class="primary" @click="page.move(1)">Explore <small>Four rules, and two sliders</small></button>
      <template v-else>
        <a class="button primary" :href="$shell.link('', 'benefit=4&seed=1')">Go to the Lab <small>Change anything</small></a>
        <a class="button" :href="$shell.link('compare', 'benefit=5&intolerance=0.2&seed=1')">Compare <small>Four rules side by side</small></a>
        <a class="button" :href="$shell.link('tournament', '')">Tournament <small>Enter your own rule</small></a>
      </template>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["content", "answers", "remember"],
  inject: ["page"],
  methods: {
    wasRight({ topic, place }) { return this.page.notesOf(topic).some((note) => note.place === place && note.isRight); },
  },
};
</script>
