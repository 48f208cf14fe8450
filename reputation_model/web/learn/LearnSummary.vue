<template>
  <div class="recap">
    <ul class="recap-cards">
      <li v-for="card in step.cards" :key="card.topic">
        <button :title="`Back to: ${card.title}`" @click="$emit('open', card.topic)">
          <span class="recap-worlds">
            <span v-for="world in card.worlds" :key="world.title">
              <img :src="world.image" class="crisp" :alt="`${world.title} ${world.cooperation} cooperation.`">
              <small aria-hidden="true"><gold-coin></gold-coin> {{ world.cooperation }}</small>
            </span>
          </span>
          <span>{{ card.text }}</span>
          <b v-if="card.isRight" class="recap-tick" role="img" aria-label="You predicted it">✓</b>
        </button>
      </li>
    </ul>
    <p class="recap-tally"><small><gold-coin></gold-coin> Cooperation in the end. The Lab calls a blue player a discriminator.</small> <b>{{ step.tally }}</b></p>
    <div class="recap-ways">
      <a class="button primary" :href="$shell.link('', 'benefit=4&seed=1')">Go to the Lab <small>Change anything</small></a>
      <a class="button" :href="$shell.link('compare', 'benefit=5&intolerance=0.2&seed=1')">Compare <small>Four rules side by side</small></a>
      <a class="button" :href="$shell.link('tournament', '')">Tournament <small>Enter your own rule</small></a>
      <button @click="again">Start again <small>Forget my answers</small></button>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["step", "state", "send"],
  emits: ["open", "next"],
  methods: {
    again() {
      this.$shell.keep({ scene: null });
      this.send("start_again");
    },
  },
};
</script>
