<!-- On the projector while entries are open: the way in, and who is in. -->
<template>
  <div class="lobby">
    <section class="invitation">
      <template v-if="invitation">
        <img :src="invitation.qr" :alt="`QR code for ${invitation.address}`">
        <button v-if="state.invitations.length > 1" class="quiet" @click="choice++">Phones cannot connect? Try another address</button>
      </template>
      <div v-else class="plate">
        <h2>Phones cannot reach this computer yet</h2>
        <p>Stop the server, and start it with <kbd>reputation app --host</kbd></p>
        <p>Keep this tab open: the room comes back in it, with a QR code.</p>
      </div>
    </section>
    <div class="arrivals">
      <a class="address" :href="$shell.link('tournament', `room=${state.room.code}`)" target="_blank">{{ address.replace(/^http:../, "") }}</a>
      <tournament-roster :room="state.room" :send="send"></tournament-roster>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  data() { return { choice: 0 }; },
  computed: {
    invitation() { return this.state.invitations[this.choice % this.state.invitations.length]; },
    address() { return this.invitation?.address ?? this.$shell.address("tournament", `room=${this.state.room.code}`); },
  },
};
</script>
