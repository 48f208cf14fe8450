<!-- A record, oldest first: a card for each action, with what it adds to the score if `terms` says.
     With `fresh`, the latest has just landed. -->
<template>
  <ol :class="['cards', { long: marks.length > 6, fresh }]" :aria-label="label ?? 'The record, oldest first'">
    <li v-for="(mark, place) in marks" :key="place" :class="mark.good ? 'good' : 'bad'">
      <span class="cards-face" :title="mark.note ? `${mark.words} (${mark.note})` : mark.words">
        <gold-coin :refused="!mark.gave"></gold-coin>
        <span :class="{ wordy: mark.words.includes(' ') }">{{ mark.words }}</span>
        <span v-if="mark.note" class="cards-note">{{ mark.note }}</span>
        <b role="img" :aria-label="mark.good ? 'good' : 'bad'">{{ mark.good ? "✓" : "✗" }}</b>
      </span>
      <span v-if="terms?.length" class="cards-term"><i v-if="place">+</i> {{ terms[place] }}</span>
    </li>
  </ol>
</template>

<script>
module.exports = { props: { marks: Array, terms: Array, fresh: Boolean, label: String } };
</script>
