cellwire_words::catalogue! {
    COMPOSE_A_COMMAND = "Compose a command", "编写命令";
    PROTOCOL = "Protocol", "协议";
    COMMAND_TO_COMPOSE = "Command to compose", "要编写的命令";
    WITH_UNIT = "{0} ({1})", "{0}（{1}）";
    NO_LINE_TO_SEND_ON = "To send it, connect to a line with such devices.", "如需发送，请先连接有此类设备的线路。";
    FF_IS_ALL_PACKS = "FF means all packs.", "FF 表示全部电池组。";
    THE_REQUEST = "Request", "请求";
    THE_REPLY = "Reply", "应答";
    WAITING_FOR_THE_REPLY = "Sent. Waiting for the reply.", "已发送，正在等待应答。";
    NO_REPLY_CAME = "Sent, but no reply came. Check the address and the protocol.", "已发送，但没有应答。请检查地址和协议。";
    SEND_ON = "Send on {0}", "通过{0} 发送";
}
