<script setup lang="ts">
import { computed } from 'vue'
import { DEFAULT_MONITOR, DIM_RANGE_DB } from '../../shared/project/monitor'
import { LIMITER_CEILING_DBFS } from '../../shared/render/output/limiter'
import IconButton from '../controls/IconButton.vue'
import NumberField from '../controls/NumberField.vue'
import SliderRow from '../controls/SliderRow.vue'
import ToggleSwitch from '../controls/ToggleSwitch.vue'
import { formatNumber } from '../plots/format'
import { useViews } from '../stores/views'
import { useLoopRegion } from '../transport/loop-region'
import { useTransport } from '../transport/transport'
import MonitorPanel from './MonitorPanel.vue'

const views = useViews()
const transport = useTransport()
const { durationSeconds, region, isSet, move, clear } = useLoopRegion()
const timeSpec = computed(() => ({ unit: 's', min: 0, max: durationSeconds.value, step: 0.01 }))

const limiterStatus = computed(() => {
  const { limiterDb = 0, mostLimiterDb = 0 } = views.meters
  if (!transport.monitor.limiter) return 'Off'
  if (limiterDb > 0) return `Limiting by ${limiterDb.toFixed(1)} dB`
  return mostLimiterDb > 0
    ? `Has limited by ${mostLimiterDb.toFixed(1)} dB`
    : `Idle, ceiling ${formatNumber(LIMITER_CEILING_DBFS, 0)} dBFS`
})
</script>

<template>
  <MonitorPanel title="Monitor section">
    <SliderRow
      :spec="{ label: 'Dim by', unit: 'dB', ...DIM_RANGE_DB, step: 1 }"
      :value="transport.monitor.dimDb"
      @change="transport.setMonitor({ dimDb: $event })"
      @reset="transport.setMonitor({ dimDb: DEFAULT_MONITOR.dimDb })"
    />
    <div class="form-row">
      <span>Loop</span>
      <div v-if="durationSeconds > 0" class="wide row">
        <NumberField
          class="grow"
          :spec="{ ...timeSpec, label: 'Loop start' }"
          :value="region.startSeconds"
          @change="move('startSeconds', $event)"
        />
        <NumberField
          class="grow"
          :spec="{ ...timeSpec, label: 'Loop end' }"
          :value="region.endSeconds"
          @change="move('endSeconds', $event)"
        />
        <IconButton icon="close" label="Clear the loop region" :disabled="!isSet" @click="clear" />
      </div>
      <span v-else class="wide dim">Only for a file</span>
    </div>
    <div class="form-row">
      <span>Limiter</span>
      <div class="wide row limiter">
        <ToggleSwitch
          label="Safety limiter"
          :value="transport.monitor.limiter"
          @change="transport.setMonitor({ limiter: $event })"
        />
        <span
          class="dim figures ellipsis"
          :class="{ acted: transport.monitor.limiter && views.meters.mostLimiterDb }"
          >{{ limiterStatus }}</span
        >
      </div>
    </div>
  </MonitorPanel>
</template>

<style scoped>
.row {
  gap: 4px;
  min-width: 0;
}
.grow {
  min-width: 0;
  justify-content: center;
}
.limiter {
  gap: 8px;
}
.acted {
  color: var(--warning);
}
</style>
