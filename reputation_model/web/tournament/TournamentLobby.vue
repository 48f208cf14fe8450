<!-- On the projector while entries are open: how to join, who has entered, and help while no phone has arrived. -->
<template>
  <div class="lobby">
    <section class="invitation">
      <template v-if="invitation">
        <img :src="invitation.qr" :alt="`QR code for ${invitation.address}`">
        <label v-if="state.invitations.length > 1">Network
          <select :value="invitation.label" @change="$shell.store({ network: $event.target.value })">
            <option v-for="{ label } in state.invitations" :key="label">{{ label }}</option>
          </select>
        </label>
      </template>
      <div v-else class="white-card">
        <h2>Phones cannot reach this computer yet</h2>
        <p>Stop the server, and start it with <kbd>reputation app --host</kbd></p>
        <p>Keep this tab open: the room comes back in it, with a QR code.</p>
        <p>Or do without phones: press <b>Type in an entry</b> for each student or team.</p>
      </div>
    </section>
    <div class="lobby-main">
      <a class="address" :href="$shell.link('tournament', `room=${state.room.code}`)" target="_blank">{{ address.replace(/^http:../, "") }}</a>
      <tournament-roster :state="state" :send="send"></tournament-roster>
      <section v-if="invitation && !state.room.hasBeenReached" class="white-card connection-help">
        <h2>No phone has arrived yet. If the link does not open:</h2>
        <ul>
          <li><b>Network.</b> Phones must be on this computer's Wi-Fi, with any VPN off.<template v-if="state.invitations.length > 1"> Try another network under the QR code.</template></li>
          <li><b>Firewall.</b> Press Allow if this computer asks about Python. If you missed that, allow Python in the firewall's settings, for public networks too.</li>
          <li><b>School and guest Wi-Fi</b> often keep devices apart. Put this computer and the phones on a phone's hotspot, and reload this page.</li>
          <li><b>Or go on without phones:</b> press Type in an entry for each student or team.</li>
        </ul>
      </section>
    </div>
  </div>
</template>

<script>
module.exports = {
  props: ["state", "send"],
  computed: {
    invitation() {
      const { invitations, stored } = this.state;
      return invitations.find(({ label }) => label === stored?.network) ?? invitations[0];
    },
    address() { return this.invitation?.address ?? this.$shell.address("tournament", `room=${this.state.room.code}`); },
  },
};
</script>
