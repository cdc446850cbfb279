cellwire_words::catalogue! {
    NO_TRENDS_YET = "No trends yet", "尚无趋势";
    TRENDS_HINT = "Trends need values with times: from a live line, a recording, or a capture with time stamps.", "趋势需要带时间的数值：来自实时线路、巡检记录或带时间戳的抓包。";
    ADD_A_CHART = "Add a chart", "添加图表";
    CHART_HINT = "Drag across a chart to zoom. Point at it, or use the arrow keys, to read values.", "在图表上拖动可放大。指向图表或使用方向键可读取数值。";
    ZOOM_IN = "Zoom in", "放大";
    ZOOM_OUT = "Zoom out", "缩小";
    EARLIER = "Earlier", "更早";
    LATER = "Later", "更晚";
    SHOW_ALL = "Show all", "显示全部";
    REMOVE = "Remove", "移除";
}
