<script setup lang="ts">
import { computed } from 'vue'
import { CHANNEL_ORDER_NAMES, CHANNEL_ORDERS } from '../../../shared/render/channel-orders'
import { ADM_LAYOUT_NAME } from '../../../shared/render/layouts'
import { describeFolded, describeUnheard } from '../../../shared/render/loudspeaker-setup'
import SelectBox from '../../controls/SelectBox.vue'
import SelectRow from '../../controls/SelectRow.vue'
import TermText from '../../controls/TermText.vue'
import { useViews } from '../../stores/views'
import { useLoudspeakers } from './store'

const views = useViews()
const speakers = useLoudspeakers()
const hasOrder = computed(() => speakers.source.name !== ADM_LAYOUT_NAME)
const map = computed(() => speakers.arranged.channels.map(({ label, off }) => (off ? null : label)))
const order = computed(() => {
  const stored = speakers.setup.map
  return !Array.isArray(stored) ? stored : stored.length === map.value.length ? 'own' : 'source'
})
const orders = computed(() => [
  {
    value: 'source' as const,
    label: views.transport.programme?.isOrderAssumed ? 'Automatic (a guess)' : 'Automatic',
  },
  ...CHANNEL_ORDER_NAMES.map((value) => ({ value, label: CHANNEL_ORDERS[value].title })),
  ...(order.value === 'own' ? [{ value: 'own' as const, label: 'Your own' }] : []),
])
const targets = computed(() => [
  ...[
    ...new Set(
      [...speakers.all, ...speakers.arranged.channels.filter(({ fold }) => fold)].map(({ label }) => label),
    ),
  ].map((label) => ({ value: label, label })),
  { value: '', label: 'Off' },
])
const unheard = computed(() =>
  [describeFolded(speakers.arranged), describeUnheard(speakers.arranged)].filter(Boolean).join(' '),
)

function route(channel: number, label: string): void {
  speakers.change({ map: map.value.map((old, at) => (at === channel ? label || null : old)) })
}
</script>

<template>
  <SelectRow
    v-if="hasOrder"
    label="Channel order"
    caption="Order"
    :options="orders"
    :value="order"
    @change="$event !== 'own' && speakers.change({ map: $event })"
  />
  <div v-if="hasOrder" class="map" role="group" aria-label="Channel map">
    <label v-for="(label, channel) in map" :key="channel" :class="{ off: !label }">
      <span class="dim small figures">{{ channel + 1 }}</span>
      <SelectBox
        :label="`Loudspeaker of channel ${channel + 1}`"
        :options="targets"
        :value="label ?? ''"
        @change="route(channel, $event)"
      />
    </label>
  </div>
  <p v-else class="about dim small">
    <TermText
      text="The beds and objects of this ADM master are panned to 7.1.4 by ITU-R BS.2127. This is not Dolby's binaural render."
    />
  </p>
  <p v-if="unheard" class="note">{{ unheard }}</p>
</template>

<style scoped>
.map {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 3px 2px;
  margin: 3px 0 4px -4px;
}

label {
  display: grid;
  grid-template-columns: 14px minmax(0, 1fr);
  align-items: center;
  gap: 3px;
  text-align: right;
}

.map label select {
  height: 22px;
  padding: 0 14px 0 5px;
  background-position:
    right 8px center,
    right 4px center;
  font-size: 11px;
}

.off select {
  color: var(--warning);
}

.about {
  margin: 4px 0;
}

.note {
  margin-bottom: 4px;
}
</style>
