<script setup lang="ts">
/** How the devices were opened, and the delay that follows. */
import { computed } from 'vue'
import type { StreamView } from '../../shared/ipc/transport-views'
import { formatNumber } from '../plots/format'
import { useViews } from '../stores/views'
import { conversionOf, kilohertz, latencyOf } from '../transport/devices'

const props = defineProps<{ stream: StreamView }>()

const views = useViews()
const live = computed(() => (props.stream.input ? views.meters.live : undefined))
const latency = computed(() => {
  const { stream } = props
  return latencyOf(stream, live.value?.latencyMs ?? stream.queueMs + (stream.deviceMs ?? 0))
})
</script>

<template>
  <p class="status small figures">
    <span :title="latency.detail">{{ live ? 'Latency' : 'Output latency' }} {{ latency.text }}</span>
    <span
      v-if="live && stream.isDuplex"
      class="dim"
      title="Input and output are one device, so they share one stream and one clock."
      >Duplex</span
    >
    <span
      v-else-if="live"
      class="dim"
      title="How much faster the input's clock runs. It settles in about a minute. One device for both has less delay."
      >Drift {{ formatNumber(live.driftPpm, 0) }} ppm</span
    >
    <span class="dim" :title="`${stream.output.label}, through ${stream.output.hostApi}`">{{
      conversionOf(stream) ?? kilohertz(stream.sampleRateHz)
    }}</span>
  </p>
</template>

<style scoped>
.status {
  display: flex;
  flex-wrap: wrap;
  justify-content: space-between;
  gap: 0 6px;
}
</style>
