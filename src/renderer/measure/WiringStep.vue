<script setup lang="ts">
import { computed } from 'vue'
import SelectRow from '../controls/SelectRow.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { deviceOptions } from '../transport/devices'
import { channelCount, numbered } from './channels'
import MicrophoneMeters from './MicrophoneMeters.vue'

const INPUTS = [
  { key: 'leftInput', caption: 'Left ear', label: 'Left microphone’s input' },
  { key: 'rightInput', caption: 'Right ear', label: 'Right microphone’s input' },
] as const

const views = useViews()
const wiring = computed(() => views.measure.wiring)
const devices = computed(() => views.transport.devices)
const stream = computed(() => views.transport.stream)
const outputs = computed(() => channelCount(devices.value?.output, wiring.value.loudspeakerDevice))
const inputs = computed(() => channelCount(devices.value?.input, wiring.value.inputDevice))
</script>

<template>
  <section class="listening step" aria-label="Wiring">
    <h2 class="question">Where are the loudspeaker and the microphones?</h2>
    <p class="dim">
      Switch off your interface’s direct monitoring, or the microphones will howl. Auricle itself never plays
      them.
    </p>
    <div class="cards">
      <div class="measure-card">
        <h3 class="heading">Loudspeaker</h3>
        <SelectRow
          label="Loudspeaker’s device"
          caption="Device"
          :options="deviceOptions('output', devices?.output, wiring.loudspeakerDevice, stream?.output)"
          :value="wiring.loudspeakerDevice ?? ''"
          @change="send('setWiring', { loudspeakerDevice: $event || null })"
        />
        <SelectRow
          label="Loudspeaker’s output"
          caption="Output"
          :options="numbered(outputs, wiring.loudspeakerOutput, (number) => `Output ${number}`)"
          :value="String(wiring.loudspeakerOutput)"
          @change="send('setWiring', { loudspeakerOutput: Number($event) })"
        />
        <p v-if="stream && !stream.isDuplex" class="note">
          The output and the inputs have clocks of their own, so each pose takes two sweeps to measure their
          drift. One interface for both is quicker.
        </p>
      </div>
      <div class="measure-card">
        <h3 class="heading">Microphones</h3>
        <SelectRow
          label="Microphones’ device"
          caption="Device"
          :options="deviceOptions('input', devices?.input, wiring.inputDevice, stream?.input)"
          :value="wiring.inputDevice ?? ''"
          @change="send('setWiring', { inputDevice: $event || null })"
        />
        <SelectRow
          v-for="{ key, caption, label } in INPUTS"
          :key
          :label
          :caption
          :options="numbered(inputs, wiring[key], (number) => `Input ${number}`)"
          :value="String(wiring[key])"
          @change="send('setWiring', { [key]: Number($event) })"
        />
        <MicrophoneMeters />
      </div>
    </div>
    <button class="button quiet" @click="send('reconnectDevice')">Look for devices again</button>
  </section>
</template>

<style scoped>
.cards {
  display: flex;
  gap: 16px;
  max-width: 100%;
}
</style>
