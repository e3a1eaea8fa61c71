<script setup lang="ts">
import { computed, ref } from 'vue'
import type { ChannelOrder } from '../../shared/render/channel-orders'
import { inputsOf, type Routes, routesFor } from '../../shared/render/sources/live/routes'
import SelectBox from '../controls/SelectBox.vue'
import ChannelCheck from './ChannelCheck.vue'
import RoutingMatrix from './RoutingMatrix.vue'

const ORDERS: { value: ChannelOrder; label: string }[] = [
  { value: 'wav', label: 'WAV order' },
  { value: 'alsa', label: 'ALSA order' },
  { value: 'bs2051', label: 'SMPTE order' },
  { value: 'protools', label: 'Film order' },
]

const props = defineProps<{ inputs: number; labels: string[]; routes: Routes }>()
const emit = defineEmits<{ change: [routes: number[][]] }>()

const isChecking = ref(false)
/** In a small layout several orders are the same, and the one that was chosen stays on show. */
const chosen = ref<ChannelOrder>('wav')

const order = computed(() => {
  const { labels, routes } = props
  const isInUse = (each: ChannelOrder): boolean =>
    routesFor(labels, each).every((inputs, channel) => String(inputs) === String(inputsOf(routes, channel)))
  return [chosen.value, ...ORDERS.map(({ value }) => value)].find(isInUse) ?? 'custom'
})
const options = computed(() => [
  ...ORDERS,
  ...(order.value === 'custom' ? [{ value: 'custom' as const, label: 'Custom order' }] : []),
])

function choose(value: ChannelOrder | 'custom'): void {
  if (value === 'custom') return
  chosen.value = value
  emit('change', routesFor(props.labels, value))
}
</script>

<template>
  <RoutingMatrix :inputs :labels :routes @change="emit('change', $event)" />
  <div class="row">
    <SelectBox
      label="Order of the inputs"
      title="Order of the inputs. PulseAudio and PipeWire deliver ALSA order, with the rear pair before the centre. SMPTE has the sides before the rears. Film is L C R, with LFE last."
      :options
      :value="order"
      @change="choose"
    />
    <button class="button" :aria-pressed="isChecking" @click="isChecking = !isChecking">
      Check channels
    </button>
  </div>
  <ChannelCheck
    v-if="isChecking"
    :key="labels.join()"
    :labels
    :routes
    @change="emit('change', $event)"
    @done="isChecking = false"
  />
</template>

<style scoped>
.row {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 6px;
}
</style>
