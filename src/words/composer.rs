cellwire_words::catalogue! {
    COMPOSE_A_COMMAND = "Compose a command", "编写命令";
    PROTOCOL = "Protocol", "协议";
    COMMAND_TO_COMPOSE = "Command to compose", "要编写的命令";
    WITH_UNIT = "{0} ({1})", "{0}（{1}）";
    NO_LINE_TO_SEND_ON = "To send it, connect to a line with such devices.", "如需发送，请先连接有此类设备的线路。";
    SEND_ON = "Send on {0}", "通过{0} 发送";
}
