<script setup lang="ts">
import {
  DropdownMenuContent,
  DropdownMenuItem,
  DropdownMenuPortal,
  DropdownMenuRoot,
  DropdownMenuTrigger,
} from 'reka-ui'
import type { MenuItem } from './option'

defineProps<{ items: readonly MenuItem[] }>()
</script>

<template>
  <DropdownMenuRoot :modal="false">
    <DropdownMenuTrigger as-child><slot /></DropdownMenuTrigger>
    <DropdownMenuPortal to="main">
      <DropdownMenuContent
        class="popup menu"
        :class="{ long: items.length > 8 }"
        align="end"
        :side-offset="4"
        :collision-padding="8"
      >
        <DropdownMenuItem
          v-for="(item, at) in items"
          :key="at"
          class="menu-item"
          :disabled="item.disabled"
          @select="item.run()"
        >
          {{ item.label }}
          <p v-if="item.detail" class="dim small">{{ item.detail }}</p>
        </DropdownMenuItem>
      </DropdownMenuContent>
    </DropdownMenuPortal>
  </DropdownMenuRoot>
</template>
