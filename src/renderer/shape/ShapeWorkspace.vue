<script setup lang="ts">
import { useViews } from '../stores/views'
import ShapePlots from './plots/ShapePlots.vue'
import DetailsPanel from './quality/DetailsPanel.vue'
import QualityPanel from './quality/QualityPanel.vue'
import SourcePanel from './SourcePanel.vue'
import StackPanel from './stack/StackPanel.vue'

const views = useViews()
</script>

<template>
  <div class="shape">
    <div class="side">
      <SourcePanel />
      <StackPanel />
    </div>
    <div class="centre">
      <ShapePlots
        ><template v-if="views.details" #lower><DetailsPanel :view="views.details" /></template
      ></ShapePlots>
    </div>
    <QualityPanel />
  </div>
</template>

<style scoped>
.shape {
  display: grid;
  grid-template: minmax(0, 1fr) / var(--columns);
  gap: 1px;
  height: 100%;
}
/* A change in one column then neither lays out nor paints the others. */
.shape > * {
  contain: strict;
}
.side {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: 1px;
}
.centre {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}
</style>
