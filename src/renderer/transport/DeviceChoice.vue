<script setup lang="ts">
import { computed } from 'vue'
import { BUFFER_FRAMES } from '../../shared/project/monitor'
import IconButton from '../controls/IconButton.vue'
import SelectBox from '../controls/SelectBox.vue'
import { send } from '../stores/send'
import { useViews } from '../stores/views'
import { useTransport } from './transport'

const BUFFERS = BUFFER_FRAMES.map((frames) => ({ value: String(frames), label: `${frames} frames` }))

const views = useViews()
const transport = useTransport()

const options = computed(() => {
  const { deviceNames, device } = views.transport
  const chosen = transport.monitor.deviceName
  const found = [...new Set(deviceNames)].map((name) => ({ value: name, label: name }))
  if (chosen !== null && !deviceNames.includes(chosen)) {
    found.push({ value: chosen, label: device.status === 'starting' ? chosen : `${chosen} (missing)` })
  }
  return [{ value: '', label: 'Default output' }, ...found]
})
</script>

<template>
  <SelectBox
    class="device"
    label="Output device"
    :options
    :value="transport.monitor.deviceName ?? ''"
    @change="transport.setMonitor({ deviceName: $event || null })"
  />
  <SelectBox
    label="Buffer size"
    title="Buffer size. A longer one follows edits later, and drops out less on a busy computer."
    :options="BUFFERS"
    :value="String(transport.monitor.bufferFrames)"
    @change="
      transport.setMonitor({ bufferFrames: BUFFER_FRAMES.find((frames) => frames === Number($event)) })
    "
  />
  <IconButton icon="refresh" label="Reconnect the device" @click="send('reconnectDevice')" />
</template>

<style scoped>
.device {
  flex: none;
  width: clamp(130px, 11vw, 220px);
  margin-left: 12px;
}
</style>
