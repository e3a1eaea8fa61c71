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
    <div class="panel">
      <InputPanel />
      <LoudspeakerPanel />
    </div>
    <div class="panel">
      <PlanPanel />
      <LoudnessPanel />
    </div>
    <div class="panel">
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

.panel {
  overflow: hidden auto;
}
</style>
