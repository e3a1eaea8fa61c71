<script setup lang="ts" generic="Name extends string">
/** A row of tabs over one plot. The slot draws the plot of the chosen tab. */
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import { explain } from '../controls/glossary'
import './plots.css'

defineProps<{ labels: Readonly<Record<Name, string>> }>()
const tab = defineModel<Name>({ required: true })
</script>

<template>
  <TabsRoot v-model="tab" as="section" class="panel">
    <!-- Left alone, Tab would go to the tab that last had the focus, and so choose it again. -->
    <TabsList class="tabs" aria-label="Plots" tabindex="-1">
      <TabsTrigger
        v-for="(label, value) in labels"
        :key="value"
        class="tab"
        v-bind="explain(String(label))"
        :value
        :tabindex="value === tab ? 0 : -1"
        >{{ label }}</TabsTrigger
      >
    </TabsList>
    <TabsContent :key="tab" class="plot" :value="tab" tabindex="-1"><slot /></TabsContent>
  </TabsRoot>
</template>

<style scoped>
.tabs {
  display: flex;
  flex: none;
  height: 30px;
  margin-bottom: 3px;
  padding: 0 4px;
  box-shadow: inset 0 -1px var(--border);
}
.tab {
  padding: 0 8px;
  outline-offset: -3px;
  color: var(--text-dim);
  white-space: nowrap;
}
.tab:hover,
.tab[data-state='active'] {
  color: var(--text);
}
.tab[data-state='active'] {
  box-shadow: inset 0 -2px var(--accent);
}
</style>
