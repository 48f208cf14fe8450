<!-- The first screen: join a room, open one, or play alone. -->
<template>
  <div class="start">
    <h1>The tournament</h1>
    <p>Decide who deserves a gift. Then see whose idea takes over the lattice.</p>
    <div class="choices">
      <form class="white-card" @submit.prevent="send('join', { code })">
        <h2>Join a room</h2>
        <label for="code">Type the four letters on the projector.</label>
        <input id="code" v-model="code" type="text" required maxlength="8" autocapitalize="characters" autocomplete="off" spellcheck="false">
        <button class="go">Join</button>
      </form>
      <section class="white-card">
        <h2>Lead a class</h2>
        <p>Show this page on the projector. Up to {{ state.limits.entries }} students enter from their phones.</p>
        <button class="go" @click="send('open_room', { alone: false })">{{ state.opened ? `Back to room ${state.opened}` : "Open a room" }}</button>
      </section>
      <section class="white-card">
        <h2>On your own</h2>
        <p>Design a strategy, and take on the house: six built-in strategies.</p>
        <button class="go" @click="send('open_room', { alone: true })">{{ state.solo ? "Back to your game" : "Play the house" }}</button>
      </section>
    </div>
  </div>
</template>

<script>
module.exports = { props: ["state", "send"], data() { return { code: "" }; } };
</script>
