<script setup lang="ts">
import { computed } from 'vue'
import { signedAzimuthDeg, wrapAzimuthDeg, type Direction } from '../../../shared/hrtf/direction'
import NumberField from '../../controls/NumberField.vue'
import { useViews } from '../../stores/views'
import ProbeControls from '../probe/ProbeControls.vue'
import ProbeMarker from '../probe/ProbeMarker.vue'
import HeadView from './HeadView.vue'

const props = defineProps<{ direction: Direction }>()
const emit = defineEmits<{ pick: [direction: Direction] }>()
const views = useViews()

const VIEWPOINTS = ['top', 'side'] as const
const AZIMUTH = { label: 'Azimuth', unit: '°', min: -360, max: 360, step: 1, default: 0 }
const ELEVATION = { label: 'Elevation', unit: '°', min: -90, max: 90, step: 1, default: 0 }

const measured = computed(() => (views.source.status === 'ready' ? views.source.directions : []))
const loudspeakers = computed(() =>
  (views.transport.programme?.channels ?? []).flatMap(({ label, direction }) =>
    direction ? { label, direction } : [],
  ),
)

function change(part: Partial<Direction>): void {
  emit('pick', { ...props.direction, ...part })
}
</script>

<template>
  <section class="picker" aria-label="Direction">
    <div class="plot-bar">
      <h2 class="heading">Direction</h2>
      <span class="key dim"><i class="dot" />Measured<i class="square" />Loudspeaker</span>
    </div>
    <div class="heads">
      <HeadView
        v-for="viewpoint in VIEWPOINTS"
        :key="viewpoint"
        v-slot="disc"
        :viewpoint
        :direction
        :measured
        :loudspeakers
        @pick="change"
      >
        <ProbeMarker v-bind="disc" />
      </HeadView>
    </div>
    <div class="fields dim">
      <label title="Positive is to the left">
        Azimuth
        <NumberField
          :value="signedAzimuthDeg(direction.azimuthDeg)"
          :spec="AZIMUTH"
          @change="change({ azimuthDeg: wrapAzimuthDeg($event) })"
        />
      </label>
      <label title="Positive is up">
        Elevation
        <NumberField
          :value="direction.elevationDeg"
          :spec="ELEVATION"
          @change="change({ elevationDeg: $event })"
        />
      </label>
    </div>
    <ProbeControls />
  </section>
</template>

<style scoped>
.picker {
  display: flex;
  flex-direction: column;
}
.key {
  display: flex;
  align-items: center;
  gap: 5px;
  font-size: 11px;
}
.dot {
  width: 3px;
  height: 3px;
  border-radius: 50%;
  background: var(--text-dim);
}
.square {
  width: 6px;
  height: 6px;
  margin-left: 5px;
  border-radius: 1.5px;
  background: var(--text);
}
.heads {
  display: flex;
  flex: 1;
  min-height: 0;
  padding: 0 4px;
}
.fields {
  display: grid;
  grid-template-columns: 1fr 1fr;
  padding: 2px 2px 6px;
  font-size: 11px;
}
label > * {
  width: 58px;
}
label {
  display: flex;
  align-items: center;
  justify-content: center;
  gap: 6px;
}
</style>
