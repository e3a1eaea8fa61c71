<script setup lang="ts">
/** This computer's headphone EQs. It takes no props and fills its parent's width, so any workspace can show it. */
import { computed } from 'vue'
import EqCurve from '../controls/EqCurve.vue'
import IconButton from '../controls/IconButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useTransport } from './transport'

const transport = useTransport()
const views = useViews()
const own = computed(() => views.headphones.chosen)
const from = computed(() => transport.heardEq.from)
const shown = computed(() => transport.heardEq.eq ?? own.value?.eq)
</script>

<template>
  <section class="stacked" aria-label="Headphone EQ">
    <div class="row">
      <h2 class="heading">Headphone EQ</h2>
      <button class="button" @click="send('loadHeadphoneEq')">Load…</button>
    </div>
    <div v-if="own" class="row">
      <ToggleSwitch
        label="Use the headphone EQ"
        :value="own.enabled"
        @change="send('chooseHeadphoneEq', { name: own.eq.name, enabled: $event })"
      />
      <SelectBox
        v-if="views.headphones.names.length > 1"
        class="name"
        label="Headphone EQ to use"
        :options="views.headphones.names.map((name) => ({ value: name, label: name }))"
        :value="own.eq.name"
        @change="send('chooseHeadphoneEq', { name: $event, enabled: own.enabled })"
      />
      <span v-else class="name ellipsis" :class="{ dim: from !== 'monitor' }" :title="own.eq.name">{{
        own.eq.name
      }}</span>
      <IconButton icon="close" label="Remove the headphone EQ" @click="send('removeHeadphoneEq')" />
    </div>
    <p v-if="from === 'source'" class="note">
      The source has a headphone EQ baked in, so the monitor adds none.
    </p>
    <p v-else-if="from === 'stack'" class="note">
      You hear the stack's Headphone EQ stage ({{ shown?.name }}) in place of the monitor's, in Original too.
    </p>
    <EqCurve v-if="shown" :class="{ off: !transport.heardEq.eq }" :eq="shown" :height-px="170" />
    <p v-for="note in shown?.notes" :key="note" class="note">{{ note }}</p>
    <p v-if="from === 'monitor'" class="dim small">
      {{ own ? '' : 'Load a parametric or graphic file from AutoEq or Equalizer APO.' }}
      It belongs to this computer, and applies to everything you hear. An export or a bounce has a switch for
      it.
    </p>
  </section>
</template>

<style scoped>
.heading,
.name {
  flex: 1;
  min-width: 0;
}
.off {
  opacity: 0.45;
}
</style>
