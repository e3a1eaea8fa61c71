<script setup lang="ts">
import { computed } from 'vue'
import type { MeasureSessionView } from '../../shared/ipc/measure-page'
import SelectRow from '../controls/SelectRow.vue'
import { formatNumber } from '../plots/format'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { deviceOptions } from '../transport/devices'
import { channelCount, numbered } from './channels'
import MicrophoneMeters from './MicrophoneMeters.vue'

const props = defineProps<{ session: MeasureSessionView }>()
const views = useViews()
const level = computed(() => props.session.level)
const isHeadphones = computed(() => props.session.step === 'headphone-level')
const pairs = computed(() => {
  const { deviceName, outputPair } = views.monitor
  const count = channelCount(views.transport.devices?.output, deviceName) >> 1
  return numbered(count, outputPair, (pair) => `Outputs ${2 * pair - 1} and ${2 * pair}`)
})
</script>

<template>
  <section class="listening step" aria-label="Level">
    <h2 class="question">
      {{
        isHeadphones
          ? 'Put the headphones on, over the microphones'
          : 'Face the loudspeaker, and set its level'
      }}
    </h2>
    <p class="dim">
      Each press plays one short sweep{{ isHeadphones ? ' in each ear' : '' }}. Bring its peaks into the
      green, and never beyond what is comfortable. Any key stops the sound.
    </p>
    <div v-if="isHeadphones" class="measure-card">
      <SelectRow
        label="Headphones’ device"
        caption="Device"
        :options="
          deviceOptions(
            'output',
            views.transport.devices?.output,
            views.monitor.deviceName,
            views.transport.stream?.output,
          )
        "
        :value="views.monitor.deviceName ?? ''"
        @change="send('setMonitor', { deviceName: $event || null })"
      />
      <SelectRow
        label="Headphones’ outputs"
        caption="Outputs"
        :options="pairs"
        :value="String(views.monitor.outputPair)"
        @change="send('setMonitor', { outputPair: Number($event) })"
      />
      <p class="dim small">The monitor plays here too. Mute any loudspeaker that shares these outputs.</p>
    </div>
    <p class="figures level" aria-label="Sweep level">{{ formatNumber(level.levelDbfs, 0) }} dBFS</p>
    <div class="actions">
      <button
        class="button large"
        :disabled="!level.canLower"
        @click="send('tryLevel', { change: 'quieter' })"
      >
        Quieter
      </button>
      <button
        class="button large"
        :class="{ primary: !level.peakDbfs }"
        @click="send('tryLevel', { change: 'none' })"
      >
        Play
      </button>
      <button
        class="button large"
        :aria-disabled="!level.canRaise"
        @click="level.canRaise && send('tryLevel', { change: 'louder' })"
      >
        Louder
      </button>
    </div>
    <div class="measure-card"><MicrophoneMeters :held="level.peakDbfs" aims /></div>
    <div class="advice">
      <p role="status">{{ level.advice }}</p>
      <button
        v-if="level.earlierDbfs !== null"
        class="button"
        @click="send('tryLevel', { change: 'earlier' })"
      >
        Play at {{ formatNumber(level.earlierDbfs, 0) }} dBFS, as in the takes so far
      </button>
    </div>
  </section>
</template>

<style scoped>
.listening.step > .level {
  font-size: 26px;
  line-height: 1;
}
/* Not `disabled`, which would take the keyboard's focus away at each press. */
[aria-disabled='true'] {
  opacity: 0.4;
}
.advice {
  display: grid;
  align-content: start;
  justify-items: center;
  gap: 8px;
  max-width: 560px;
  min-height: 56px;
  font-size: 13px;
  text-align: center;
}
</style>
