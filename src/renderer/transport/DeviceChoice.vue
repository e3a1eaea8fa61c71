<script setup lang="ts">
import { computed } from 'vue'
import { AUTOMATIC_BUFFER_FRAMES, BUFFER_FRAMES } from '../../shared/project/buffer-sizes'
import AppIcon from '../controls/AppIcon.vue'
import IconButton from '../controls/IconButton.vue'
import PopoverPanel from '../controls/PopoverPanel.vue'
import SelectBox from '../controls/SelectBox.vue'
import SelectRow from '../controls/SelectRow.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { conversionOf, deviceOptions } from './devices'
import { useTransport } from './transport'

const SHORTEN = 'shorten'

const views = useViews()
const transport = useTransport()

const stream = computed(() => views.transport.stream)
const conversion = computed(() => stream.value && conversionOf(stream.value))
const devices = computed(() =>
  deviceOptions(
    'output',
    views.transport.devices?.output,
    transport.monitor.deviceName,
    stream.value?.output,
  ),
)

const buffers = computed(() => {
  const frames = transport.monitor.bufferFrames === 'automatic' ? stream.value?.bufferFrames : undefined
  const [shortest] = AUTOMATIC_BUFFER_FRAMES
  return [
    { value: 'automatic', label: frames ? `Automatic: ${frames}` : 'Automatic' },
    ...(frames && frames > shortest ? [{ value: SHORTEN, label: `Try ${shortest} again` }] : []),
    ...BUFFER_FRAMES.map((each) => ({ value: String(each), label: `${each} frames`, group: 'Fixed' })),
  ]
})

function chooseBuffer(value: string): void {
  if (value === SHORTEN) return void send('shortenBuffer')
  transport.setMonitor({
    bufferFrames: BUFFER_FRAMES.find((frames) => frames === Number(value)) ?? 'automatic',
  })
}
</script>

<template>
  <SelectBox
    class="device"
    label="Output device"
    :title="
      stream ? `Output device: ${stream.output.label}, through ${stream.output.hostApi}` : 'Output device'
    "
    :options="devices"
    :value="transport.monitor.deviceName ?? ''"
    @change="transport.setMonitor({ deviceName: $event || null })"
  />
  <span
    v-if="conversion"
    class="conversion dim small figures"
    title="The device does not run at the programme's sample rate, so Auricle converts what you hear. Bounces and exports are not converted."
    >{{ conversion }}</span
  >
  <IconButton
    v-if="views.transport.device.status === 'unavailable'"
    icon="refresh"
    label="Reconnect the device"
    @click="send('reconnectDevice')"
  />
  <PopoverPanel>
    <template #trigger><IconButton icon="more" label="Buffer size and reconnection" /></template>
    <SelectRow
      label="Buffer size"
      caption="Buffer"
      :options="buffers"
      :value="String(transport.monitor.bufferFrames)"
      @change="chooseBuffer"
    />
    <p class="dim small">
      In frames. A longer buffer follows edits later, and drops out less. Automatic starts short, and
      lengthens after dropouts.
    </p>
    <button class="button" @click="send('reconnectDevice')">
      <AppIcon name="refresh" />Reconnect, and look for new devices
    </button>
  </PopoverPanel>
</template>

<style scoped>
.device {
  flex: none;
  width: clamp(130px, 11vw, 220px);
  margin-left: 12px;
}

.conversion {
  flex: none;
  white-space: nowrap;
}
</style>
