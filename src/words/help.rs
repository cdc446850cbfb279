cellwire_words::catalogue! {
    HELP = "Help", "帮助";
    ABOUT_THIS_VIEW = "About this view", "本页说明";
    SEARCH_THE_HELP = "Search the help", "搜索帮助";
    CONTENTS = "Contents", "目录";
    NOT_IN_THE_HELP = "No part of the help has all these words. Try fewer words.", "帮助中没有同时包含这些词的内容。请减少搜索词。";
    WHAT_IT_MEANS = "What it means", "说明";
    STEP_BY_STEP = "First time here? Step by step", "第一次使用？查看操作步骤";
    CABLE_DRAWINGS = "Cable drawings", "接线图";
    HOW_TO_COMMISSION = "How to commission", "如何给新传感器编址";
    SHOW_THE_CABLE = "Show the cable", "查看接线图";
    SPEEDS = "{0} baud, 8N1.", "波特率 {0}，8N1。";
    WHAT_ELSE_TO_TRY = "What else to try", "更多排查方法";
    HIDE_THE_CHECKLIST = "Hide the checklist", "隐藏步骤清单";
    SHOW_THE_CHECKLIST = "Show the checklist", "显示步骤清单";
    NEXT_COMMISSION = "Next: give the new sensors their addresses under Sensors.", "下一步：在“传感器”页给新传感器编址。";
    ALL_STEPS_DONE = "Finished. End the visit before you leave.", "全部完成。离开前请结束巡检。";
}
