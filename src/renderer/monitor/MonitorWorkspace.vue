<script setup lang="ts">
import InputPanel from './InputPanel.vue'
import LoudspeakerPanel from './loudspeakers/LoudspeakerPanel.vue'
import PlanPanel from './loudspeakers/PlanPanel.vue'
import TrackingPanel from './TrackingPanel.vue'
import LoudnessPanel from './LoudnessPanel.vue'
import SectionPanel from './SectionPanel.vue'
import RoomPanel from './RoomPanel.vue'
</script>

<template>
  <div class="monitor">
    <div class="column">
      <InputPanel />

      <LoudspeakerPanel />
    </div>
    <div class="column">
      <PlanPanel />

      <LoudnessPanel />
    </div>
    <div class="column">
      <SectionPanel />

      <RoomPanel />

      <TrackingPanel />
    </div>
  </div>
</template>

<style scoped>
.monitor {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--columns);
  gap: 1px;
  height: 100%;
}

.column {
  display: flex;
  flex-direction: column;
  overflow: hidden auto;
  background: var(--panel);
}
</style>
